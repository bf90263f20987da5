import { descendants, type Part, part } from './page.ts';

/** A gap among the children that a container has in the base. */
export interface Gap {
  parent: Part;
  index: number;
}

/** An edit names parts of the base, so any set of edits can be applied together. */
export type Edit = { name: string } & (
  | { kind: 'text'; target: Part; words: string[] }
  | { kind: 'setting'; target: Part; setting: string; value: string | undefined }
  | { kind: 'convert' | 'delete' | 'unwrap'; target: Part }
  | { kind: 'insert'; to: Gap; block: Part; copyOf?: Part }
  | { kind: 'move'; target: Part; to: Gap }
  | { kind: 'swap' | 'wrap'; run: Part[]; from: Gap }
);

export function applyEdits(page: Part, edits: Edit[]): Part {
  const has = (kind: Edit['kind'], block: Part) =>
    edits.some((edit) => edit.kind === kind && 'target' in edit && edit.target === block);

  const edited = (block: Part): Part[] => {
    const result = { ...block, settings: { ...block.settings }, children: childrenOf(block) };
    for (const edit of edits) {
      if (!('target' in edit) || edit.target !== block) continue;
      if (edit.kind === 'text') result.words = edit.words;
      if (edit.kind === 'convert') Object.assign(result, { type: 'heading', settings: {} });
      if (edit.kind === 'setting' && edit.value) result.settings[edit.setting] = edit.value;
      if (edit.kind === 'setting' && !edit.value) delete result.settings[edit.setting];
    }
    return has('delete', block) ? [] : has('unwrap', block) ? result.children : [result];
  };

  const childrenOf = (parent: Part): Part[] => {
    const arrivals = (index: number) =>
      edits.flatMap((edit) => {
        if (!('to' in edit) || edit.to.parent !== parent || edit.to.index !== index) return [];
        return edit.kind === 'insert' ? [edit.block] : edited(edit.target);
      });
    // Gaps at even places, and children at odd ones.
    const places = parent.children.flatMap((child, index) => [
      arrivals(index),
      has('move', child) ? [] : edited(child),
    ]);
    places.push(arrivals(parent.children.length));
    for (const kind of ['swap', 'wrap']) {
      for (const edit of edits) {
        if (edit.kind !== kind || !('run' in edit) || edit.from.parent !== parent) continue;
        const [start, length] = [2 * edit.from.index + 1, 2 * edit.run.length - 1];
        const run = places.slice(start, start + length);
        const wrapped = run.map((_, step) => (step === 0 ? [part('group', { children: run.flat() })] : []));
        places.splice(start, length, ...(kind === 'swap' ? run.reverse() : wrapped));
      }
    }
    return places.flat();
  };

  return edited(page)[0] as Part;
}

const within = (block: Part, outer: Part): boolean => block === outer || descendants(outer).includes(block);
const relocated = (edit: Edit): Part[] => ('run' in edit ? edit.run : edit.kind === 'move' ? [edit.target] : []);

/** Whether `b` makes `a` pointless or leaves its result open. */
function undermines(b: Edit, a: Edit): boolean {
  if (b.kind === 'delete') {
    if (a.kind === 'delete') return false;
    const touched = [...('target' in a ? [a.target] : []), ...('to' in a ? [a.to.parent] : [])];
    return [...touched, ...('from' in a ? [a.from.parent] : [])].some((block) => within(block, b.target));
  }
  if ('target' in a && 'target' in b && a.target === b.target) {
    if (a.kind === 'text' && b.kind === 'text') return true;
    if (a.kind === 'setting' && b.kind === 'setting') return a.setting === b.setting && a.value !== b.value;
    if (a.kind === 'setting' && (b.kind === 'convert' || b.kind === 'unwrap')) return true;
  }
  if (b.kind === 'unwrap') return relocated(a).includes(b.target);
  if ('to' in a && 'to' in b && a.to.parent === b.to.parent && a.to.index === b.to.index) return true;
  if ('to' in a && b.kind === 'swap') {
    if (a.to.parent === b.from.parent && a.to.index === b.from.index + 1) return true;
  }
  if (a.kind === 'move' && b.kind === 'move' && within(a.to.parent, b.target) && within(b.to.parent, a.target))
    return true;
  return relocated(a).some((block) => relocated(b).includes(block));
}

/** The edits, each once: two that say the same are one. */
export function distinct(edits: Edit[]): Edit[] {
  const same = (a: Edit, b: Edit) =>
    Object.entries(a).every(([key, value]) => {
      const other = (b as Record<string, unknown>)[key];
      if (key === 'to' || key === 'from')
        return value.parent === (other as Gap)?.parent && value.index === (other as Gap).index;
      return (
        key === 'name' ||
        key === 'copyOf' ||
        (key === 'target' ? value === other : JSON.stringify(value) === JSON.stringify(other))
      );
    });
  return edits.filter((edit, index) => edits.findIndex((other) => same(edit, other)) === index);
}

/** Whether a person has to choose between some of these edits. */
export function clash(all: Edit[]): boolean {
  const edits = distinct(all);
  const deleted = edits.flatMap((edit) => (edit.kind === 'delete' ? [edit.target] : []));
  if (edits.some((edit) => edit.kind === 'wrap' && edit.run.every((block) => deleted.includes(block)))) return true;
  return edits.some((a) => edits.some((b) => a !== b && undermines(b, a)));
}
