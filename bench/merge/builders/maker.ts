import type { Language } from '../languages.ts';
import type { Random } from '../random.ts';
import { type Format, type Piece, pageWith, piece, type WidgetKind } from './piece.ts';

const LENGTHS: Partial<Record<WidgetKind, [number, number]>> = { heading: [2, 5], text: [6, 45], button: [1, 3] };

export class LayoutMaker {
  #count = 0;

  constructor(
    readonly random: Random,
    private readonly language: Language,
    readonly format: Format,
  ) {}

  words(low: number, high: number): string[] {
    return this.random.times(low, high, () => this.random.pick(this.language.words));
  }

  page(): Piece {
    return pageWith(this.random.times(3, 8, () => this.row(false)));
  }

  widget(what = this.random.weighted({ heading: 4, text: 5, button: 2, image: 2, spacer: 1 })): Piece {
    const length = LENGTHS[what];
    return this.#piece('widget', what, false, { words: length ? this.words(...length) : [] });
  }

  row(inner: boolean): Piece {
    const { random } = this;
    const [pattern, label] = [this.words(6, 10), this.words(2, 2)];
    // Columns that differ in a few words, each with the same button.
    const card = () => [
      this.widget('heading'),
      { ...this.widget('text'), words: [...pattern, ...this.words(2, 2)] },
      { ...this.widget('button'), words: label },
    ];
    const mixed = () => random.times(1, 4, () => (!inner && random.chance(0.08) ? this.row(true) : this.widget()));
    const columns = random.chance(0.25) ? random.times(2, 4, card) : random.times(1, 3, mixed);
    return this.#piece('row', 'row', inner, {
      children: columns.map((children) => this.#piece('column', 'column', inner, { children })),
    });
  }

  /** As a builder duplicates: the same, under new IDs. */
  copyOf(original: Piece): Piece {
    if (this.format.ids === 'none') return original;
    return { ...original, id: this.#id(), children: original.children.map((child) => this.copyOf(child)) };
  }

  #piece(level: Piece['level'], what: Parameters<Format['make']>[0], inner: boolean, more: Partial<Piece>): Piece {
    const id = this.#id();
    const made = this.format.make(what, inner, `{{@id:attachments/2024/02/${id}-jpg}}`);
    // Where no ID is saved, two people who add the same thing at one place have made one edit.
    return piece({ level, id: this.format.ids === 'none' ? '' : id, ...made, ...more });
  }

  #id(): string {
    return `e${this.random.between(0x100, 0xfff).toString(16)}${(++this.#count).toString(16).padStart(3, '0')}`;
  }
}
