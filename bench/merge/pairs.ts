import { isDisguised } from './disguises.ts';
import { applyEdits, clash, distinct, type Edit, type Gap } from './edits.ts';
import { LANGUAGES } from './languages.ts';
import { markupOf } from './markup.ts';
import { descendants, PageMaker, type Part, SETTINGS } from './page.ts';
import { Random } from './random.ts';

export interface Pair {
  base: string;
  ours: string;
  theirs: string;
  /** Undefined if the edits clash, so that the right outcome is to stop. */
  right: string | undefined;
  edits: { ours: string[]; theirs: string[] };
}

const EDITS = {
  reword: 10,
  rewrite: 1,
  restyle: 6,
  convert: 1,
  insert: 5,
  duplicate: 1,
  delete: 3,
  move: 3,
  swap: 2,
  wrap: 2,
  unwrap: 1,
};
/** How often an edit aims at the block of an earlier edit or at a neighbour. By chance alone few would meet. */
const NEARBY = 0.4;
const SAME_ON_BOTH = 0.05;
const OPEN = ['page', 'group', 'column'];

export class Editor {
  readonly #blocks: Part[];
  readonly #parents = new Map<Part, Part>();
  readonly #touched: Part[] = [];

  constructor(
    private readonly maker: PageMaker,
    private readonly page: Part,
    private readonly disguised = false,
  ) {
    this.#blocks = descendants(page);
    for (const parent of [page, ...this.#blocks]) for (const child of parent.children) this.#parents.set(child, parent);
  }

  /** Edits that one person could have made together. */
  edits(count: number, first: Edit[] = []): Edit[] {
    const edits = [...first];
    while (edits.length < count) {
      const name = this.maker.random.weighted(EDITS);
      for (let attempt = 0; attempt < 20; attempt++) {
        const target = this.#aim();
        const edit = this.#edit(name, target);
        if (!edit || clash([...edits, edit]) || distinct([...edits, edit]).length === edits.length) continue;
        if (!this.disguised && isDisguised(this.page, [...edits, edit])) continue;
        edits.push(edit);
        this.#touched.push(target);
        break;
      }
    }
    return edits;
  }

  #aim(): Part {
    const { random } = this.maker;
    if (this.#touched.length === 0 || !random.chance(NEARBY)) return random.pick(this.#blocks);
    const block = random.pick(this.#touched);
    const { parent, index } = this.#gapBefore(block);
    const near = [block, block, parent.children[index - 1], parent.children[index + 1], parent, block.children[0]];
    return random.pick(near.filter((one): one is Part => one !== undefined && one !== this.page));
  }

  #gapBefore(block: Part): Gap {
    const parent = this.#parents.get(block) as Part;
    return { parent, index: parent.children.indexOf(block) };
  }

  #edit(name: keyof typeof EDITS, target: Part): Edit | undefined {
    const { maker } = this;
    const { random } = maker;
    const from = this.#gapBefore(target);
    const { parent, index } = from;
    const run = (length: number) => parent.children.slice(index, index + length);
    switch (name) {
      case 'reword':
      case 'rewrite': {
        const { length } = target.words;
        const at = random.between(0, Math.max(0, length - 1));
        const reworded = target.words.toSpliced(at, random.between(0, Math.min(3, length - 1)), ...maker.words(0, 3));
        const words = name === 'reword' ? reworded : maker.words(Math.ceil(length / 2), length + 3);
        return length > 0 && String(words) !== String(target.words) ? { name, kind: 'text', target, words } : undefined;
      }
      case 'restyle': {
        const [setting, values] = random.pick(Object.entries(SETTINGS[target.type] ?? {})) ?? [];
        if (!setting || !values) return undefined;
        const value = random.pick([...values, undefined].filter((value) => value !== target.settings[setting]));
        return { name, kind: 'setting', target, setting, value };
      }
      case 'convert':
        return target.type === 'paragraph' ? { name, kind: name, target } : undefined;
      case 'insert':
        return {
          name,
          kind: name,
          to: { parent, index: index + random.between(0, 1) },
          block: maker.blockFor(parent.type),
        };
      case 'duplicate': {
        const varied = target.words.length > 0 && random.chance(0.5);
        const block = varied ? { ...target, words: [...target.words, ...maker.words(1, 3)] } : target;
        return { name, kind: 'insert', to: { parent, index: index + 1 }, block, copyOf: target };
      }
      case 'delete':
        return { name, kind: name, target };
      case 'move':
        return this.#move(target, from);
      case 'swap':
        return run(2).length === 2 ? { name, kind: name, run: run(2), from } : undefined;
      case 'wrap':
        return OPEN.includes(parent.type) ? { name, kind: name, run: run(random.between(1, 3)), from } : undefined;
      case 'unwrap':
        return target.type === 'group' ? { name, kind: name, target } : undefined;
    }
  }

  #move(target: Part, from: Gap): Edit | undefined {
    const anchor = this.#aim();
    const { parent, index } = this.#gapBefore(anchor);
    const to = { parent, index: index + this.maker.random.between(0, 1) };
    const accepts = parent.type === from.parent.type || [parent, from.parent].every(({ type }) => OPEN.includes(type));
    // A move by one place is a swap: the saved page cannot say which of the two was dragged.
    const close = parent === from.parent && to.index >= from.index - 1 && to.index <= from.index + 2;
    return !accepts || close || descendants(target).includes(anchor)
      ? undefined
      : { name: 'move', kind: 'move', target, to };
  }
}

export interface Variety {
  /** A side may make edits that its saved page does not tell from others. */
  disguised?: boolean | undefined;
  /** Pages are five times as long. */
  long?: boolean | undefined;
}

export function pairFor(seed: number, { disguised = false, long = false }: Variety = {}): Pair {
  const random = new Random(seed);
  const maker = new PageMaker(random, random.pick(LANGUAGES));
  const page = long ? maker.page(25, 60) : maker.page();
  const editor = new Editor(maker, page, disguised);
  const ours = editor.edits(random.between(1, 3));
  const theirs = editor.edits(random.between(1, 3), random.chance(SAME_ON_BOTH) ? [random.pick(ours)] : []);
  const markup = (edits: Edit[]) => markupOf(applyEdits(page, edits), maker.language.space);
  const both = distinct([...ours, ...theirs]);
  return {
    base: markup([]),
    ours: markup(ours),
    theirs: markup(theirs),
    right: clash(both) ? undefined : markup(both),
    edits: { ours: ours.map(({ name }) => name), theirs: theirs.map(({ name }) => name) },
  };
}
