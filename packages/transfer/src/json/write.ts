import {
  looksSerialized,
  type PostRows,
  type Section,
  type TermRows,
  toPairs,
  unserialize,
  unwrap,
  type Value,
} from '@galley/content';
import { type ImaginedSite, sectionAt } from '../imagined-site.ts';
import { NO_DATE } from '../text/dates.ts';

export const fitsJson = ({ kind, type, folder }: Section): boolean =>
  kind === 'post' && (/^(post|page|wp_block)$/.test(type) || folder.startsWith('custom-post-types/'));

/** A PHP value as `json_encode` would write it. */
function plain(value: Value): unknown {
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(plain);
  const [tag, inner = null] = unwrap(value) ?? [];
  if (tag === '$int' || tag === '$float')
    return Number.isSafeInteger(Math.trunc(Number(inner))) ? Number(inner) : inner;
  const pairs = toPairs(value);
  return pairs ? Object.fromEntries(pairs.map(([key, one]) => [key, plain(one)])) : plain(inner);
}

/** "Food > Desserts". */
function pathOfTerm(id: number, site: ImaginedSite, depth = 0): string[] {
  const term = depth < 100 ? site.rowsAt<TermRows>(id) : undefined;
  return term ? [...pathOfTerm(term.parent, site, depth + 1), term.name.replaceAll('&amp;', '&')] : [];
}

/** The local time, with the offset that the two dates imply. */
function dateOf({ date, dateGmt }: PostRows): string {
  const minutes = Math.round((Date.parse(`${date}Z`) - Date.parse(`${dateGmt}Z`)) / 60_000);
  if (dateGmt === NO_DATE || !(Math.abs(minutes) < 1440)) return date.replace(' ', 'T');
  return `${date.replace(' ', 'T')}${minutes < 0 ? '-' : '+'}${new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16)}`;
}

function postOf(reference: string, site: ImaginedSite): object {
  const rows = site.rowsOf<PostRows>(reference) as PostRows;
  const names = (ids: number[] = []) => ids.map((id) => pathOfTerm(id, site).join(' > ')).filter(Boolean);
  const { category, post_tag, ...others } = rows.terms;
  const meta = new Map<string, unknown[]>();
  for (const [key, raw] of rows.meta)
    meta.set(key, [
      ...(meta.get(key) ?? []),
      raw && looksSerialized(raw) ? plain(unserialize(raw)?.value ?? raw) : raw,
    ]);
  const image = site.fileOf(site.referenceOf(Number(meta.get('_thumbnail_id')?.[0])) ?? '');
  meta.delete('_thumbnail_id');
  const { type, nested } = sectionAt(reference);
  return {
    ...{ external_id: reference, type, slug: rows.slug, title: rows.title, status: rows.status, date: dateOf(rows) },
    author: site.loginOf(rows.author) || undefined,
    parent: nested ? (site.referenceOf(rows.parent) ?? null) : undefined,
    menu_order: rows.menuOrder || undefined,
    password: rows.password || undefined,
    sticky: rows.sticky || undefined,
    format: rows.labels.post_format?.replace('post-format-', ''),
    ...{ comment_status: rows.commentStatus, ping_status: rows.pingStatus },
    ...(type === 'post' || category || post_tag ? { categories: names(category), tags: names(post_tag) } : {}),
    terms:
      Object.keys(others).length > 0
        ? Object.fromEntries(Object.entries(others).map(([taxonomy, ids]) => [taxonomy, names(ids)]))
        : undefined,
    featured_image: image ? `${site.addresses.uploads}/${image}` : null,
    meta: Object.fromEntries(
      [...meta].map(([key, values]) => [key, values.length > 1 ? { $rows: values } : values[0]]),
    ),
    excerpt: rows.excerpt,
    content: rows.content,
  };
}

/** The JSON that an import reads. */
export function* writeJsonPosts(references: string[], site: ImaginedSite): Generator<string> {
  yield '{\n  "posts": [';
  for (const [at, reference] of references.entries())
    yield `${at > 0 ? ',' : ''}\n${JSON.stringify(postOf(reference, site), null, 2).replace(/(?<=^|\n)/g, '    ')}`;
  yield '\n  ]\n}\n';
}
