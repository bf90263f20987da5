import type { MetaRow } from '@galley/content';
import { BadValue, quoted } from '../refusal.ts';
import { NO_DATE, parseDate, printClock } from '../text/dates.ts';
import { type JsonObject, textIn } from '../text/json.ts';
import type { DumpedComment } from './comments.ts';
import type { DumpedPost } from './dump.ts';

/** The text of a field, by its name in WXR. Undefined where the source has no such field. */
export type Fields = (name: string) => string | undefined;

export function wholeNumber(text: string | undefined): number | undefined {
  const value = text?.trim();
  if (!value) return undefined;
  if (!/^-?\d{1,15}$/.test(value)) throw new BadValue(`${quoted(value)} is not a whole number.`);
  return Number(value);
}

function storedDate(text: string | undefined): string | undefined {
  const value = text?.trim();
  if (!value) return undefined;
  return /^(0000-00-00|-0*1-11-30)/.test(value) ? NO_DATE : printClock(parseDate(value).clock);
}

/** A post's own columns, under the names that WXR and ImpEx share. */
export function columnsOf(field: Fields): DumpedPost['rows'] {
  const word = (name: string) => field(name)?.trim();
  const dateGmt = storedDate(field('wp:post_date_gmt'));
  const date = [storedDate(field('wp:post_date')), dateGmt].find((one) => one && one !== NO_DATE);
  const sticky = word('wp:is_sticky');
  return {
    title: field('title'),
    slug: word('wp:post_name'),
    status: word('wp:status')?.toLowerCase() || undefined,
    date,
    dateGmt,
    parent: wholeNumber(field('wp:post_parent')),
    menuOrder: wholeNumber(field('wp:menu_order')),
    password: field('wp:post_password'),
    commentStatus: word('wp:comment_status'),
    pingStatus: word('wp:ping_status'),
    sticky: sticky === undefined ? undefined : /^(1|true)$/i.test(sticky),
  };
}

export function commentOf(field: Fields, meta: MetaRow[]): DumpedComment {
  const text = (name: string) => field(`wp:comment_${name}`) ?? '';
  const dateGmt = storedDate(text('date_gmt'));
  return {
    id: wholeNumber(text('id')),
    author: text('author'),
    email: text('author_email'),
    url: text('author_url'),
    date: storedDate(text('date')) ?? dateGmt ?? NO_DATE,
    dateGmt: dateGmt ?? NO_DATE,
    content: text('content'),
    approved: text('approved').trim() || '1',
    type: text('type').trim(),
    parent: wholeNumber(text('parent')) ?? 0,
    user: wholeNumber(text('user_id')) ?? 0,
    meta,
  };
}

const COLUMNS: Record<string, string> = { title: 'post_title', 'wp:status': 'post_status', 'wp:is_sticky': 'sticky' };

/** A post from a record that has the columns of its table under their own names. */
export function rowsOfColumns(record: JsonObject): DumpedPost['rows'] {
  return {
    ...columnsOf((name) => textIn(record[COLUMNS[name] ?? name.slice('wp:'.length)])),
    content: textIn(record.post_content),
    excerpt: textIn(record.post_excerpt),
    mimeType: textIn(record.post_mime_type) || undefined,
  };
}
