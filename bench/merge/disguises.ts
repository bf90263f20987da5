import { applyEdits, type Edit, type Gap } from './edits.ts';
import { markupOf } from './markup.ts';
import { descendants, type Part, part } from './page.ts';

/** A page as it is saved. */
type Print = (page: Part) => string;

const areEqual = (a: Part, b: Part, print: Print): boolean =>
  print(part('page', { children: [a] })) === print(part('page', { children: [b] }));
const adjoins = ({ parent, index }: Gap, block: Part): boolean =>
  parent.children[index] === block || parent.children[index - 1] === block;
const subjects = (edit: Edit): Part[] => [
  ...('target' in edit ? [edit.target] : []),
  ...('to' in edit ? [edit.to.parent] : []),
  ...('run' in edit ? [edit.from.parent] : []),
];

/** Whether two edits of one person leave the page that other edits would. */
function disguises(a: Edit, b: Edit, print: Print): boolean {
  const rewritten = a.kind === 'text' && a.name === 'rewrite' ? a.target : undefined;
  const gone = a.kind === 'delete' ? a.target : undefined;
  // Editing the original of a copy is inserting a variant before it.
  if (a.kind === 'insert' && a.copyOf) {
    const original = [a.copyOf, ...descendants(a.copyOf)];
    if ([...subjects(b), ...('run' in b ? b.run : [])].some((block) => original.includes(block))) return true;
  }
  // A new block where one of its type was deleted or rewritten is that block, rewritten.
  const lost = rewritten ?? gone;
  if (lost && b.kind === 'insert' && b.block.type === lost.type && adjoins(b.to, lost)) return true;
  // Deleting a block and inserting its equal is moving it.
  if (gone && b.kind === 'insert' && areEqual(gone, b.block, print)) return true;
  // What is put at the edge of a group that is then dissolved was put beside it.
  if (a.kind === 'unwrap' && 'to' in b && b.to.parent === a.target && b.to.index % a.target.children.length === 0)
    return true;
  // Moving and restyling a block that has no content is deleting it and inserting another.
  if (a.kind === 'setting' && b.kind === 'move' && a.target === b.target && /spacer|separator/.test(a.target.type))
    return true;
  // Dissolving a group and wrapping some of its blocks anew is moving the others out.
  if (a.kind === 'unwrap' && b.kind === 'wrap' && b.from.parent === a.target) return true;
  // Rewriting a block and moving or converting it is deleting it and inserting another.
  const relocated = b.kind === 'swap' ? b.run : b.kind === 'move' || b.kind === 'convert' ? [b.target] : [];
  return rewritten !== undefined && relocated.includes(rewritten);
}

/**
 * Whether one person's edits save a page that as few other edits would save too. A merger sees only the page, so such a
 * side has no one right result.
 */
export function isDisguised(page: Part, edits: Edit[], print: Print = (saved) => markupOf(saved, ' ')): boolean {
  if (edits.some((a) => edits.some((b) => a !== b && disguises(a, b, print)))) return true;
  if (edits.some((edit) => isAlias(edit, print))) return true;
  const markup = (some: Edit[]) => print(applyEdits(page, some));
  const saved = markup(edits);
  return edits.some((edit) => markup(edits.filter((other) => other !== edit)) === saved);
}

/** An edit that is another one, which is generated in its own right. */
function isAlias(edit: Edit, print: Print): boolean {
  if (edit.kind === 'wrap') {
    const { type, children, settings } = edit.from.parent;
    // Wrapping all that is in a plain group is wrapping that group.
    return type === 'group' && children.length === edit.run.length && Object.keys(settings).length === 0;
  }
  if (!('to' in edit)) return false;
  // Putting a block before its equal is putting it after.
  const next = edit.to.parent.children[edit.to.index];
  return next !== undefined && areEqual(next, edit.kind === 'insert' ? edit.block : edit.target, print);
}
