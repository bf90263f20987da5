import { isEdge, nameOf } from './tags.ts';

function tagsAreBalanced(words: string[]): boolean {
  const open: string[] = [];
  for (const tag of words.filter(isEdge)) {
    if (tag[1] !== '/') open.push(nameOf(tag));
    else if (open.pop() !== nameOf(tag)) return false;
  }
  return open.length === 0;
}

function linksAreApart(words: string[]): boolean {
  const links = words.filter((word) => isEdge(word) && nameOf(word) === 'a');
  return links.every((tag, index) => tag[1] === '/' || (links[index + 1]?.[1] ?? '/') === '/');
}

/** A row that one side added lacks the column that the other added. */
function rowsAreEven(words: string[]): boolean {
  const widths = new Set<number>();
  let cells = 0;
  for (const word of words) {
    if (word === '</td>' || word === '</th>') cells++;
    if (word !== '</tr>') continue;
    widths.add(cells);
    cells = 0;
  }
  return widths.size < 2;
}

/** What must hold for merged HTML if it holds on both sides. Edits to different words can break each. */
export const HTML_CHECKS = [tagsAreBalanced, linksAreApart, rowsAreEven];
