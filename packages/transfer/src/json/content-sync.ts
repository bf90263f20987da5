import { type MetaRow, scanJsonDocument, sectionFor } from '@galley/content';
import type { Context } from '../context.ts';
import type { Facts, Reading } from '../entry.ts';
import { type SourceFile, stemOf } from '../files/files.ts';
import { nameOfSite } from '../links.ts';
import { refusal } from '../refusal.ts';
import { textOf } from '../text/decode.ts';
import { isObject, type JsonObject, listIn, objectIn, parseDocument, textIn } from '../text/json.ts';
import { Dump, type DumpedPost, type DumpedTerm, type Mention, orFaulty } from '../wordpress/dump.ts';
import { rowsOfColumns, wholeNumber } from '../wordpress/fields.ts';
import { columnOf } from '../wordpress/php-values.ts';
import { isUrl } from '../wordpress/uploads.ts';
import { phpChecksum } from './php-checksum.ts';

/** The checksum covers the records in another order than the file's, so the file is read whole. */
const MAX_BYTES = 256 * 2 ** 20;
const BUCKETS = ['terms', 'media', 'posts', 'custom_post_types'] as const;

/** Custom types come as one list, or as a list for each type. */
const recordsIn = (bucket: unknown): JsonObject[] =>
  Object.entries(bucket ?? {}).flatMap(([key, value]): JsonObject[] =>
    Array.isArray(value) ? value.map((one) => ({ post_type: key, ...objectIn(one) })) : [objectIn(value)],
  );

function check(name: string, text: string, whole: JsonObject, { warn }: Context): void {
  const again = 'Export it again.';
  if (!/^1(\.0)?$/.test(String(whole.schema_version)))
    throw refusal('unknown_format', `${name} has schema_version ${whole.schema_version}, and Galley reads 1.0.`, again);
  const root = scanJsonDocument(text);
  const records = root?.type === 'object' ? root.members.findLast(({ key }) => key === 'records') : undefined;
  if (!records) throw refusal('invalid_json', `${name} has no records, or they are nested too deeply.`, again);

  const expected = textIn(objectIn(whole.checksums).records);
  if (expected === undefined) warn('no_checksum', `${name} has no checksum, so damage to it may go unseen.`);
  else if (expected.toLowerCase() !== phpChecksum(text, records.value))
    throw refusal(
      'wrong_checksum',
      `The records of ${name} do not have its checksum.`,
      `${again} If you edited it, remove "checksums".`,
    );
  const counts = { ...objectIn(whole.manifest), ...objectIn(objectIn(whole.manifest).counts) };
  for (const bucket of BUCKETS) {
    const [stated, { length }] = [textIn(counts[bucket]), recordsIn(objectIn(whole.records)[bucket])];
    if (stated !== undefined && Number(stated) !== length)
      throw refusal('wrong_count', `The manifest of ${name} counts ${stated} ${bucket}, and it has ${length}.`, again);
  }
}

/** Meta comes as `get_post_meta` gives all of it, with a list of rows for each key, or with one value for each. */
function metaOf(meta: unknown): MetaRow[] | undefined {
  if (meta === undefined) return undefined;
  const entries = Object.entries(objectIn(meta));
  const hasRows = entries.every(([, value]) => Array.isArray(value));
  return entries.flatMap(([key, value]) =>
    (hasRows ? (value as unknown[]) : [value]).map((one): MetaRow => [key, columnOf(one, true)]),
  );
}

const termOf = (record: JsonObject): DumpedTerm => ({
  id: wholeNumber(textIn(record.id ?? record.term_id)),
  taxonomy: textIn(record.taxonomy) ?? 'category',
  slug: textIn(record.slug) ?? '',
  name: textIn(record.name),
  description: textIn(record.description),
  parent: /^\d+$/.test(String(record.parent)) ? Number(record.parent) : textIn(record.parent),
  meta: metaOf(record.meta),
});

/** A post's terms, where it has any: by taxonomy or in one list, as IDs, slugs or whole terms. */
function mentionsOf(
  { terms, taxonomies }: JsonObject,
  known: Map<number | undefined, DumpedTerm>,
): Mention[] | undefined {
  const given = terms ?? taxonomies;
  if (given === undefined) return undefined;
  const groups = Array.isArray(given) ? [['category', given] as const] : Object.entries(objectIn(given));
  return groups.flatMap(([taxonomy, list]) =>
    listIn(list).flatMap((one): Mention | [] => {
      const term = isObject(one)
        ? termOf({ taxonomy, ...one })
        : { taxonomy, slug: typeof one === 'string' ? one : '', id: Number(one) };
      return known.get(term.id) ?? (term.slug || 'name' in term ? term : []);
    }),
  );
}

function postOf(
  record: JsonObject,
  type: string,
  known: Map<number | undefined, DumpedTerm>,
  { links }: Context,
): DumpedPost {
  const author = textIn(record.post_author);
  return {
    id: wholeNumber(textIn(record.id ?? record.ID)),
    type: textIn(record.post_type) ?? type,
    // A package does not say whom a user's ID means.
    rows: {
      ...rowsOfColumns(record),
      author: author && !/^\d+$/.test(author) ? links.login(author) : undefined,
      meta: metaOf(record.meta),
    },
    terms: mentionsOf(record, known),
    url: [record.source_url, record.url, record.guid].map(textIn).find((url) => url && isUrl(url)),
    path: textIn(record.attached_file ?? record.file),
  };
}

/** A package of the plugin WP Content Sync. */
export function readContentSync(file: SourceFile, context: Context): Reading {
  const facts: Facts = { name: stemOf(file.name), matching: 'date' };
  async function* entries() {
    const text = await textOf(file, context, MAX_BYTES);
    const whole = objectIn(parseDocument(file.name, text));
    check(file.name, text, whole, context);
    const records = objectIn(whole.records);
    const home = [context.options.siteUrl, textIn(objectIn(whole.source).site_url)].find((url) => url && isUrl(url));
    const dump = new Dump(context, home);
    const terms = new Map<number | undefined, DumpedTerm>();
    for (const bucket of BUCKETS) {
      for (const record of recordsIn(records[bucket])) {
        yield* orFaulty(
          { where: `${bucket} ${record.id}`, title: textIn(record.post_title ?? record.name) ?? '' },
          () => {
            if (bucket !== 'terms')
              return dump.post(postOf(record, bucket === 'media' ? 'attachment' : 'post', terms, context));
            const term = termOf(record);
            if (term.id && sectionFor('term', term.taxonomy)) terms.set(term.id, term);
            return dump.term(term);
          },
        );
      }
    }
    for (const other of Object.keys(records).filter((key) => !BUCKETS.includes(key as never)))
      yield { where: `records.${other}`, title: other, reason: 'Galley does not know this kind of record.' };
    yield* dump.menus();
    if (home) Object.assign(facts, { name: nameOfSite(home), addresses: dump.addresses(home) });
  }
  return { entries: entries(), facts };
}
