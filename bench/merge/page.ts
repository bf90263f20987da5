import type { Language } from './languages.ts';
import type { Random } from './random.ts';

export type BlockType =
  | 'page'
  | 'paragraph'
  | 'heading'
  | 'list'
  | 'list-item'
  | 'quote'
  | 'image'
  | 'buttons'
  | 'button'
  | 'separator'
  | 'spacer'
  | 'group'
  | 'columns'
  | 'column';

/** A block of the model. It is known by the identity of this object, which its markup does not show. */
export interface Part {
  type: BlockType;
  words: string[];
  settings: Record<string, string>;
  children: Part[];
}

export const part = (type: BlockType, fields: Partial<Part> = {}): Part => ({
  type,
  words: [],
  settings: {},
  children: [],
  ...fields,
});

const COLOURS = ['primary', 'accent', 'contrast', 'muted'];
const TEXT_SETTINGS = { textColor: COLOURS, fontSize: ['small', 'medium', 'large'] };

/** What the sidebar offers for each type of block. */
export const SETTINGS: Partial<Record<BlockType, Record<string, string[]>>> = {
  paragraph: { ...TEXT_SETTINGS, align: ['left', 'center', 'right'], backgroundColor: COLOURS },
  heading: { ...TEXT_SETTINGS, level: ['3', '4'] },
  list: TEXT_SETTINGS,
  quote: TEXT_SETTINGS,
  button: { backgroundColor: COLOURS, fontSize: TEXT_SETTINGS.fontSize },
  image: { align: ['wide', 'full'], alt: ['A view', 'The team', 'Our shop'] },
  spacer: { height: ['20px', '40px', '80px'] },
  separator: { backgroundColor: COLOURS },
  group: { backgroundColor: COLOURS, padding: ['1rem', '2rem'], tagName: ['section', 'aside'] },
  column: { backgroundColor: COLOURS, padding: ['1rem', '2rem'] },
};

export const descendants = (root: Part): Part[] => root.children.flatMap((child) => [child, ...descendants(child)]);

export class PageMaker {
  #images = 0;

  constructor(
    readonly random: Random,
    readonly language: Language,
  ) {}

  words(low: number, high: number): string[] {
    return this.random.times(low, high, () => this.random.pick(this.language.words));
  }

  page(low = 5, high = 12): Part {
    return part('page', { children: this.random.times(low, high, () => this.#section()).flat() });
  }

  /** A new block that this container accepts. */
  blockFor(container: BlockType): Part {
    if (container === 'list') return part('list-item', { words: this.words(2, 8) });
    if (container === 'buttons') return part('button', { words: this.words(1, 3) });
    if (container === 'columns') return part('column', { children: [this.#paragraph()] });
    if (container === 'quote') return this.#paragraph();
    const type = this.random.weighted({
      paragraph: 8,
      heading: 2,
      image: 2,
      list: 2,
      quote: 1,
      separator: 1,
      spacer: 1,
    });
    if (type === 'paragraph') return this.#paragraph();
    if (type === 'heading') return this.#heading();
    if (type === 'image') return this.#image();
    if (type === 'list') return part(type, { children: this.random.times(2, 6, () => this.blockFor(type)) });
    if (type === 'quote') return part(type, { children: [this.#paragraph()] });
    return part(type, { settings: type === 'spacer' ? { height: '40px' } : {} });
  }

  #section(): Part[] {
    const { random } = this;
    const prose = () => [this.#heading(), ...random.times(1, 4, () => this.blockFor('page'))];
    const kind = random.weighted({ prose: 5, group: 2, nested: 1, cards: 2, likes: 1 });
    if (kind === 'prose') return random.chance(0.4) ? [...prose(), part('separator')] : prose();
    if (kind === 'group') return [this.#styled(part('group', { children: prose() }))];
    if (kind === 'nested')
      return [part('group', { children: [...prose(), this.#cards(), part('group', { children: prose() })] })];
    if (kind === 'cards') return [this.#cards()];
    const pattern = this.words(5, 9);
    return random.times(3, 7, (index) => part('paragraph', { words: this.#like(pattern, index) }));
  }

  /** Columns that differ in a few words, each with the same button. */
  #cards(): Part {
    const [pattern, label, pictured] = [this.words(6, 10), this.words(2, 2), this.random.chance(0.5)];
    const card = (index: number) => [
      ...(pictured ? [this.#image()] : []),
      this.#heading(),
      part('paragraph', { words: this.#like(pattern, index) }),
      part('buttons', { children: [part('button', { words: label })] }),
    ];
    return part('columns', { children: this.random.times(2, 4, (index) => part('column', { children: card(index) })) });
  }

  #like(pattern: string[], index: number): string[] {
    return [...pattern.slice(0, 2), String(10 * (index + 1)), ...pattern.slice(2), ...this.words(1, 1)];
  }

  #paragraph(): Part {
    const words = this.words(6, 45);
    if (this.random.chance(0.2)) words.push(`<a href="{{@home}}/about/">${this.words(1, 1)}</a>`);
    if (this.random.chance(0.15)) words.unshift(`<strong>${this.words(1, 1)}</strong>`);
    return this.#styled(part('paragraph', { words }));
  }

  #heading(): Part {
    return this.#styled(part('heading', { words: this.words(2, 5) }));
  }

  #image(): Part {
    const words = this.random.chance(0.4) ? this.words(3, 8) : [];
    return part('image', { words, settings: { file: `attachments/2024/02/photo-${++this.#images}-jpg` } });
  }

  #styled(block: Part): Part {
    if (!this.random.chance(0.2)) return block;
    const [name, values] = this.random.pick(Object.entries(SETTINGS[block.type] ?? {}));
    return { ...block, settings: { [name]: this.random.pick(values) } };
  }
}
