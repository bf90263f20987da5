import type { Item } from '@galley/content';
import type { Part } from '../page.ts';

// biome-ignore lint/suspicious/noExplicitAny: each builder has fields of its own
export type Fields = Record<string, any>;

/** A row, column or widget of the model. Its `words` and `settings` are written over what `source` has. */
export interface Piece extends Part {
  level: 'page' | 'row' | 'column' | 'widget';
  /** Its type, in the builder's terms. */
  kind: string;
  /** Only a builder that has IDs saves it. */
  id: string;
  source: Fields;
  /** The field that its words go to. */
  textField?: string | undefined;
  children: Piece[];
}

export type WidgetKind = 'heading' | 'text' | 'button' | 'image' | 'spacer';

/** One builder's way to store a page, written apart from Galley's adapters so that it can judge them. */
export interface Format {
  name: string;
  /** Which pieces are saved with an ID. */
  ids: 'all' | 'widgets' | 'none';
  /** A new piece. `inner` is for the rows and columns inside a column. */
  make(
    what: WidgetKind | 'row' | 'column',
    inner: boolean,
    picture: string,
  ): Pick<Piece, 'kind' | 'source' | 'textField'>;
  write(page: Piece): Item;
}

type Given = Pick<Piece, 'level' | 'kind' | 'source'> & Partial<Piece>;

export function piece(given: Given): Piece {
  const type = given.level !== 'widget' ? 'columns' : given.textField ? 'paragraph' : 'spacer';
  return { type, id: '', words: [], settings: {}, children: [], ...given };
}

export const pageWith = (children: Piece[]): Piece => piece({ level: 'page', kind: 'page', source: {}, children });

export const piecesIn = ({ children }: Piece): Piece[] => children.flatMap((child) => [child, ...piecesIn(child)]);

/** Some fields, with a piece's words and settings. */
export const filled = (fields: Fields, { textField, words, settings }: Piece): Fields => ({
  ...fields,
  ...(textField && { [textField]: words.join(' ') }),
  ...settings,
});

export const copyOfText = (page: Piece, between: string): string[] =>
  piecesIn(page)
    .flatMap(({ words }) => (words.length > 0 ? [`<p>${words.join(' ')}</p>`] : []))
    .join(between)
    .split('\n');
