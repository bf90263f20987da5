import fc from 'fast-check';

/** A tree of texts, to be written out as a page, a menu or a list. */
export interface Outline {
  text: string;
  style?: string;
  children?: Outline[];
}

const KINDS = ['reword', 'restyle', 'insert', 'repeat', 'delete', 'move', 'wrap', 'unwrap'] as const;
const step = fc.record({ kind: fc.constantFrom(...KINDS), at: fc.nat(99), to: fc.nat(99), index: fc.nat(9) });
type Step = typeof step extends fc.Arbitrary<infer T> ? T : never;

type Shape = boolean | Shape[];
const { shape } = fc.letrec<{ shape: Shape }>((tie) => ({
  shape: fc.oneof(
    { maxDepth: 3 },
    { weight: 3, arbitrary: fc.boolean() },
    { weight: 1, arbitrary: fc.array(tie('shape'), { maxLength: 4 }) },
  ),
}));

/** Every mark is in one node only. A node with no text is one of many equal ones. */
export const marksIn = (text: string): string[] => text.match(/mark[a-z]\d+/g) ?? [];

const listsIn = (list: Outline[]): Outline[][] => [
  list,
  ...list.flatMap(({ children }) => (children ? listsIn(children) : [])),
];

function edited(base: Outline[], steps: Step[], author: string): Outline[] {
  const top = structuredClone(base);
  for (const [number, { kind, at, to, index }] of steps.entries()) {
    const mark = `mark${author}${number}`;
    const put = (node: Outline) => {
      const lists = listsIn(top);
      const list = lists[to % lists.length] as Outline[];
      list.splice(index % (list.length + 1), 0, node);
    };
    if (kind === 'insert' || kind === 'repeat') put({ text: kind === 'insert' ? mark : '' });
    const places = listsIn(top).flatMap((list) => list.map((node, position) => ({ list, node, position })));
    const { list, node, position = 0 } = places[at % places.length] ?? {};
    if (!list || !node) continue;
    if (kind === 'reword' && node.text) node.text += ` ${mark}`;
    if (kind === 'restyle') node.style = mark;
    if (kind === 'delete' || kind === 'move') list.splice(position, 1);
    if (kind === 'move') put(node);
    if (kind === 'wrap') list.splice(position, 0, { text: '', children: list.splice(position, 1 + (index % 3)) });
    if (kind === 'unwrap' && node.children) list.splice(position, 1, ...node.children);
  }
  return top;
}

const steps = fc.array(step, { maxLength: 4 });

/** Small trees under many edits, so that the edits meet in every way. */
export const outlineVersions = fc
  .tuple(fc.array(shape, { maxLength: 7 }), steps, steps)
  .map(([shapes, ours, theirs]) => {
    let count = 0;
    const build = (one: Shape): Outline => {
      if (Array.isArray(one)) return { text: '', children: one.map(build) };
      return { text: one || count % 2 ? `some markb${count++} words` : '' };
    };
    const base = shapes.map(build);
    return { base, ours: edited(base, ours, 'o'), theirs: edited(base, theirs, 't') };
  });
