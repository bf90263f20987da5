import { replaceTokens } from '@galley/content';
import { wordingOf } from '../blocks/block-reader.ts';
import { diffWords, type WordMark } from '../text/words.ts';

export type TitleOf = (reference: string) => string | undefined;

/** One edit, described for a person who edits the site. */
export interface SummaryEntry {
  kind: 'created' | 'deleted' | 'added' | 'removed' | 'moved' | 'converted' | 'restyled' | 'wording' | 'field';
  /** "Updated wording in Paragraph 2 of 5". */
  text: string;
  /** "2.1" is the first block inside the second. In the newer version, or for a removed block in the older. */
  blockPath?: string;
  /** Plain wording, with references shown as titles. */
  before?: string;
  after?: string;
  words?: WordMark[];
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\u00a0' };

function decodeEntity(entity: string, name: string): string {
  const code = name.startsWith('#') ? Number(name.replace('#', '0')) : Number.NaN;
  if (code >= 0x20 && code <= 0x10ffff) return String.fromCodePoint(code).toWellFormed();
  return Object.hasOwn(ENTITIES, name) ? (ENTITIES[name] as string) : entity;
}

/** Puts titles in place of references. A site's own address is left out, so a link shows as its path. */
export function withTitles(text: string, titleOf: TitleOf): string {
  try {
    return replaceTokens(text, ({ kind, argument }) => {
      if (argument === undefined) return kind === 'home' ? '' : `[${kind}]`;
      return kind === 'user' ? argument : (titleOf(argument) ?? argument);
    });
  } catch {
    // A diff is how a person finds a mistyped token, so it is shown and not refused.
    return text;
  }
}

export const decodeEntities = (text: string): string => text.replace(/&(#?\w{1,8});/g, decodeEntity);

/** What a reader sees of some HTML. */
export const plainWording = (html: string, titleOf: TitleOf): string =>
  withTitles(decodeEntities(wordingOf(html)), titleOf);

/** Word marks are worked out before references become titles, which keeps each reference whole. */
export function wordingChange(
  before: string,
  after: string,
  titleOf: TitleOf,
): Pick<SummaryEntry, 'before' | 'after' | 'words'> {
  const words = diffWords(before, after).map(({ mark, text }) => ({ mark, text: withTitles(text, titleOf) }));
  return { before: withTitles(before, titleOf), after: withTitles(after, titleOf), words };
}

const graphemes = new Intl.Segmenter('und', { granularity: 'grapheme' });

/** On one line, and no longer than `limit` UTF-16 units. */
export function shorten(text: string, limit: number): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  if (line.length <= limit) return line;
  const cut = graphemes.segment(line.slice(0, limit + 16)).containing(limit - 1)?.index;
  return `${line.slice(0, cut).trimEnd()}…`;
}
