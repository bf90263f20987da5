import { MAX_DEPTH, scanJson } from '@galley/content';
import { isValidJson } from '../values/json-text.ts';
import { type Block, type BlockDocument, CLASSIC } from './block.ts';

const DELIMITER = /<!--\s+(\/)?wp:(?:core\/)?([a-z][a-z0-9_-]*(?:\/[a-z][a-z0-9_-]*)?)\s+/g;
const ENDING = /\s*(\/)?-->/y;

export const hasBlocks = (text: string): boolean => /<!--\s+\/?wp:/.test(text);

const createBlock = (name: string, attributes: string, opener: string, head = ''): Block => ({
  name,
  attributes,
  opener,
  closer: '',
  head,
  children: [],
  tail: '',
  lead: undefined,
});

/** Undefined if a delimiter is broken or unmatched, or if blocks are nested past the limit. */
export function parseBlocks(text: string): BlockDocument | undefined {
  const root = createBlock('', '', '');
  const open: Block[] = [];
  let parent = root;
  let at = 0;

  const append = (block: Block, space: string) => {
    if (parent.children.length > 0) block.lead = space;
    else parent.head = space;
    parent.children.push(block);
  };

  /** Text between blocks becomes a block of its own. Returns the white space that follows it. */
  const takeLooseText = (between: string): string => {
    const words = between.trim();
    if (words === '') return between;
    const start = between.length - between.trimStart().length;
    append(createBlock(CLASSIC, '', '', words), between.slice(0, start));
    return between.slice(start + words.length);
  };

  DELIMITER.lastIndex = 0;
  for (let match = DELIMITER.exec(text); match; match = DELIMITER.exec(text)) {
    const name = match[2] as string;
    const start = DELIMITER.lastIndex;
    const end = text[start] === '{' ? (scanJson(text, start)?.end ?? start) : start;
    ENDING.lastIndex = end;
    const ending = ENDING.exec(text);
    if (!ending || (end > start && !/^\s/.test(ending[0]))) return undefined;
    const between = text.slice(at, match.index);
    at = DELIMITER.lastIndex = ENDING.lastIndex;
    const delimiter = text.slice(match.index, at);

    if (match[1]) {
      // WordPress takes a closer that ends in "/-->" for a block of its own.
      if (parent.name !== name || ending[1]) return undefined;
      parent[parent.children.length > 0 ? 'tail' : 'head'] = between;
      parent.closer = delimiter;
      parent = open.pop() as Block;
      continue;
    }
    const block = createBlock(name, text.slice(start, end), delimiter);
    append(block, parent === root || parent.children.length > 0 ? takeLooseText(between) : between);
    if (ending[1]) continue;
    if (open.push(parent) > MAX_DEPTH) return undefined;
    parent = block;
  }
  if (parent !== root) return undefined;
  const tail = takeLooseText(text.slice(at));
  return { text, head: root.head, children: root.children, tail };
}

/** Whether WordPress reads the text as `parseBlocks` does, with every block closed and all attributes valid. */
export function isWellFormed(text: string): boolean {
  const isSound = ({ attributes, children }: Block): boolean =>
    (attributes === '' || (isValidJson(attributes) && !/\}\s+\/?-->/.test(attributes))) && children.every(isSound);
  return parseBlocks(text)?.children.every(isSound) ?? false;
}
