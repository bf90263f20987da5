import { scanJsonDocument } from '../text/json-spans.ts';
import { SpreadFault, within } from './walk.ts';

export const JOINED = '$joined';

/** Text up to this length reads well enough on one line. */
export const LONG_TEXT = 200;

/** Up to this length, a line of HTML or a block's comment may well be WordPress's own, and stays as it is. */
const LONG_MARKUP = 1000;

// A cut follows each match. None can match inside a token, so a search of a file finds every token whole.
const BETWEEN_SHORTCODES = /\][ \t]*(?=\[\/?[a-z][\w-]*[\s\]/])/gi;
const AFTER_TABS = /(?<=[^\t\n])\t{2,}(?=[^\t\n])/g;
const BETWEEN_BOXES = />(?=<(?:div|h[1-6])[\s>])/g;
const AFTER_PARAGRAPH = /(?:\n|<\/(?:p|li|tr|h[1-6])>(?=<))/g;
const BETWEEN_MEMBERS = /[,{[] ?(?="[^"\n]{0,100}" ?:|&quot;[\w-]{1,100}&quot;:)/g;
const BETWEEN_ATTRIBUTES = /" (?=[\w-]+=")/g;

const MARKUP_SEAMS = [BETWEEN_SHORTCODES, AFTER_TABS, BETWEEN_BOXES, AFTER_PARAGRAPH];

const count = (text: string, seam: RegExp): number => text.match(seam)?.length ?? 0;

/** Whether a program wrote many things on one line, as opposed to a person writing a long paragraph. */
export function isPacked(text: string): boolean {
  if (count(text, BETWEEN_SHORTCODES) + count(text, AFTER_TABS) >= 2 || scanJsonDocument(text)) return true;
  if (/^\[[a-z][\w-]* /i.test(text) && count(text, BETWEEN_ATTRIBUTES) >= 8) return true;
  return text.length > LONG_MARKUP && count(text, BETWEEN_BOXES) + count(text, BETWEEN_MEMBERS) >= 8;
}

function cut(text: string, seams: RegExp[]): string[] {
  const ends = seams.flatMap((seam) => Array.from(text.matchAll(seam), (found) => found.index + found[0].length));
  const sorted = [...new Set([...ends, text.length])].sort((a, b) => a - b);
  return sorted.map((end, at) => text.slice(sorted[at - 1] ?? 0, end));
}

/** Where a cut falls depends only on the text around it, so an edit leaves the other pieces as they were. */
export function cutAtSeams(text: string): { [JOINED]: string[] } | undefined {
  const pieces = cut(text, MARKUP_SEAMS).flatMap((piece) =>
    piece.length > LONG_TEXT ? cut(piece, [BETWEEN_MEMBERS, BETWEEN_ATTRIBUTES]) : piece,
  );
  return pieces.length > 1 ? { [JOINED]: pieces } : undefined;
}

export function joinPieces(pieces: unknown): string {
  if (!Array.isArray(pieces)) throw new SpreadFault('must be a list of strings');
  const checked = (piece: unknown) => {
    if (typeof piece !== 'string') throw new SpreadFault('must be a string');
    return piece;
  };
  return pieces.map((piece, at) => within(at, () => checked(piece))).join('');
}
