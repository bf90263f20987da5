import type { Item } from '@galley/content';
import { isDisguised } from '../disguises.ts';
import { applyEdits, clash, distinct, type Edit } from '../edits.ts';
import { LANGUAGES } from '../languages.ts';
import type { Part } from '../page.ts';
import { Random } from '../random.ts';
import { FORMATS } from './formats.ts';
import { LayoutMaker } from './maker.ts';
import { type Format, type Piece, piecesIn } from './piece.ts';
import type { RealPage } from './real-pages.ts';

export interface LayoutPair {
  format: Format;
  base: Item;
  ours: Item;
  theirs: Item;
  /** Undefined if the edits clash, so that the right outcome is to stop. */
  right: Item | undefined;
  edits: { ours: Edit[]; theirs: Edit[] };
}

const EDITS = { reword: 10, rewrite: 1, restyle: 6, insert: 5, duplicate: 1, delete: 3, move: 4, swap: 2 };
const SETTINGS = { accent_color: ['#c00', '#06c', '#111'], gap_size: ['8', '16', '32'], entrance: ['fade', 'slide'] };
/** How often an edit aims at the piece of an earlier edit or at a neighbour. */
const NEARBY = 0.4;
const SAME_ON_BOTH = 0.05;

/** Swapping two pieces and deleting one of them saves a page that shows no swap, even with IDs. */
const hidesASwap = (edits: Edit[]): boolean =>
  edits.some((a) => a.kind === 'swap' && edits.some((b) => b.kind === 'delete' && a.run.includes(b.target)));

class Editor {
  readonly #pieces: Piece[];
  readonly #parents = new Map<Piece, Piece>();
  readonly #touched: Piece[] = [];

  constructor(
    private readonly maker: LayoutMaker,
    private readonly page: Piece,
  ) {
    this.#pieces = piecesIn(page);
    for (const parent of [page, ...this.#pieces]) for (const child of parent.children) this.#parents.set(child, parent);
  }

  /** Edits that one person could have made together. */
  edits(count: number, first: Edit[] = []): Edit[] {
    const { random, format } = this.maker;
    const edits = [...first];
    // A grid cannot be written from just any piece, so its model stands in.
    const print = (page: Part) =>
      JSON.stringify(format.ids === 'widgets' ? page : format.write({ ...this.page, ...page } as Piece));
    for (let attempt = 0; edits.length < count && attempt < 200; attempt++) {
      const target = this.#aim();
      const edit = this.#edit(random.weighted(EDITS), target);
      if (!edit || clash([...edits, edit]) || distinct([...edits, edit]).length === edits.length) continue;
      if (format.ids === 'all' && hidesASwap([...edits, edit])) continue;
      if (format.ids !== 'all' && isDisguised(this.page, [...edits, edit], print)) continue;
      edits.push(edit);
      this.#touched.push(target);
    }
    return edits;
  }

  #aim(): Piece {
    const { random } = this.maker;
    if (this.#touched.length === 0 || !random.chance(NEARBY)) return random.pick(this.#pieces);
    const one = random.pick(this.#touched);
    const { parent, index } = this.#gapBefore(one);
    const near = [one, one, parent.children[index - 1], parent.children[index + 1], parent, one.children[0]];
    return random.pick(near.filter((other): other is Piece => other !== undefined && other !== this.page));
  }

  #gapBefore(one: Piece): { parent: Piece; index: number } {
    const parent = this.#parents.get(one) as Piece;
    return { parent, index: parent.children.indexOf(one) };
  }

  #edit(name: keyof typeof EDITS, target: Piece): Edit | undefined {
    const { maker } = this;
    const { random } = maker;
    const from = this.#gapBefore(target);
    const { parent, index } = from;
    if (name === 'reword' || name === 'rewrite') {
      // Edits to different lines of one text merge, which the model cannot express.
      if (this.#touched.includes(target) && target.words.join().trim().includes('\n')) return undefined;
      const { length } = target.words;
      const reworded = target.words.toSpliced(
        random.between(0, length - 1),
        random.between(0, Math.min(3, length - 1)),
        ...maker.words(0, 3),
      );
      const words = name === 'reword' ? reworded : maker.words(Math.ceil(length / 2), length + 3);
      return length > 0 && String(words) !== String(target.words) ? { name, kind: 'text', target, words } : undefined;
    }
    if (name === 'restyle') {
      const [setting, values] = random.pick(Object.entries(SETTINGS));
      return { name, kind: 'setting', target, setting, value: random.pick(values) };
    }
    const run = parent.children.slice(index, index + 2);
    if (name === 'swap') return run.length === 2 ? { name, kind: name, run, from } : undefined;
    // A column comes or goes with new widths for its whole row, which the model does not have.
    if (target.level === 'column') return undefined;
    if (name === 'delete') return { name, kind: name, target };
    if (name === 'duplicate')
      return { name, kind: 'insert', to: { parent, index: index + 1 }, block: maker.copyOf(target), copyOf: target };
    if (name === 'move') return this.#move(target);
    const to = { parent, index: index + random.between(0, 1) };
    const block = target.level === 'widget' ? maker.widget() : maker.row(parent.level === 'column');
    return parent.level === 'widget' || (target.level === 'row' && block.kind !== target.kind)
      ? undefined
      : { name, kind: name, to, block };
  }

  #move(target: Piece): Edit | undefined {
    const [from, anchor] = [this.#gapBefore(target), this.#aim()];
    const { parent, index } = this.#gapBefore(anchor);
    const to = { parent, index: index + this.maker.random.between(0, 1) };
    const betweenColumns = target.level === 'widget' && parent.level === 'column' && from.parent.level === 'column';
    const accepts = betweenColumns || (parent.kind === from.parent.kind && anchor.level === target.level);
    // A move by one place is a swap: the saved page cannot say which of the two was dragged.
    const close = parent === from.parent && to.index >= from.index - 1 && to.index <= from.index + 2;
    return !accepts || close || piecesIn(target).includes(anchor)
      ? undefined
      : { name: 'move', kind: 'move', target, to };
  }
}

/** Edits to one of `pages`, or with none to a generated page. Each builder comes up equally often. */
export function layoutPairFor(seed: number, pages: RealPage[] = []): LayoutPair {
  const random = new Random(seed);
  const formats = FORMATS.filter((format) => pages.length === 0 || pages.some((real) => real.format === format));
  const format = formats[seed % formats.length] as Format;
  const maker = new LayoutMaker(random, random.pick(LANGUAGES), format);
  const page = pages.length > 0 ? random.pick(pages.filter((real) => real.format === format)).page : maker.page();
  const editor = new Editor(maker, page);
  const ours = editor.edits(random.between(1, 3));
  const theirs = editor.edits(random.between(1, 3), random.chance(SAME_ON_BOTH) ? [random.pick(ours)] : []);
  const saved = (edits: Edit[]): Item => ({
    title: 'Sample',
    slug: 'sample',
    status: 'publish',
    date: '2024-03-01 09:30:00',
    ...format.write(applyEdits(page, edits) as Piece),
  });
  const both = distinct([...ours, ...theirs]);
  return {
    format,
    base: saved([]),
    ours: saved(ours),
    theirs: saved(theirs),
    right: clash(both) ? undefined : saved(both),
    edits: { ours, theirs },
  };
}
