import { type MetaRow, sectionOf } from '@galley/content';
import type { Context } from '../context.ts';
import type { Entry, Facts, Omission, Reading } from '../entry.ts';
import { baseName, fileAt, type SourceFile, stemOf } from '../files/files.ts';
import { addressesAt, NO_SITE, nameOfSite } from '../links.ts';
import { refusal } from '../refusal.ts';
import { type JsonObject, jsonOf, listIn, objectIn, textIn } from '../text/json.ts';
import { Dump, type DumpedPost, type DumpedTerm, loaderOf, orFaulty } from '../wordpress/dump.ts';
import { columnsOf, commentOf, rowsOfColumns, wholeNumber } from '../wordpress/fields.ts';
import { columnOf } from '../wordpress/php-values.ts';
import { isUrl, pathInUrl, safeUploadPath } from '../wordpress/uploads.ts';

const SLICE = /^chunk-\d+\/slice-\d+\.json$/i;
const MAX_SLICE_BYTES = 256 * 2 ** 20;

const objectsIn = (list: unknown): JsonObject[] => listIn(list).map(objectIn);
const fieldsOf = (record: JsonObject) => (name: string) => textIn(record[name]);

const metaOf = (list: unknown): MetaRow[] =>
  objectsIn(list).map((row) => [textIn(row['wp:term_meta_key']) ?? '', columnOf(row['wp:term_meta_value'], true)]);

function termOf(record: JsonObject, taxonomy = ''): DumpedTerm {
  const field = (name: string) => textIn(record[`wp:term_${name}`]);
  const meta = 'wp:term_meta' in record ? metaOf(record['wp:term_meta']) : undefined;
  return {
    ...{ id: wholeNumber(field('id')), taxonomy: field('taxonomy') ?? taxonomy, slug: field('slug') ?? '' },
    ...{ name: field('name'), parent: field('parent'), description: field('description'), meta },
  };
}

function postOf(
  record: JsonObject,
  relink: (text: string | undefined) => string | undefined,
  { links, options }: Context,
): DumpedPost {
  const field = fieldsOf(record);
  const author = field('dc:creator');
  return {
    id: wholeNumber(field('wp:post_id')),
    type: field('wp:post_type') ?? options.type ?? 'post',
    rows: {
      ...columnsOf(field),
      author: author === undefined ? undefined : links.login(author),
      content: relink(field('wp:post_content')),
      excerpt: relink(field('wp:post_excerpt')),
      meta: record.meta === undefined ? undefined : metaOf(record.meta),
    },
    terms:
      record.taxonomy_terms === undefined ? undefined : objectsIn(record.taxonomy_terms).map((term) => termOf(term)),
    comments: objectsIn(record.comments).map((comment) =>
      commentOf(fieldsOf(comment), metaOf(comment['wp:commentmeta'])),
    ),
    url: field('wp:attachment_url'),
  };
}

/** An attachment, and the spellings by which content refers to its file. */
function attachmentOf(
  name: string,
  slice: JsonObject,
  { files }: Context,
): { post: DumpedPost; path: string; references: string[] } {
  const [given, meta] = [textIn(slice.data) ?? '', objectIn(slice.meta)];
  const file = fileAt(files, `${name.slice(0, -'.json'.length)}-${baseName(given)}`);
  if (!file)
    throw refusal(
      'missing_file',
      `${name} is the attachment ${given}, whose file is not beside it.`,
      'Copy the whole export again.',
    );
  const record = objectIn(meta.data);
  const isUpload = 'ID' in record;
  const path = isUpload && !isUrl(given) ? given : safeUploadPath(isUrl(given) ? pathInUrl(given) : baseName(given));
  const rows = { ...rowsOfColumns(record), author: wholeNumber(textIn(record.post_author)) };
  const listed = listIn(meta['impex:post-references']).flatMap((one) => textIn(one) || []);
  const post = {
    id: wholeNumber(textIn(record.ID)),
    type: 'attachment',
    rows: { ...rows, title: rows.title ?? stemOf(path) },
    path,
    media: { load: loaderOf(file) },
  };
  return { post, path, references: listed.length > 0 || isUpload ? listed : [given] };
}

/** Only the settings that a built-in domain has. The rest of an options table belongs to its site. */
function optionEntries(where: string, data: unknown): (Entry | Omission)[] {
  return Object.entries(objectIn(data)).map(([name, value]) => {
    const section = ['configuration', 'settings']
      .map((folder) => sectionOf(`${folder}/${name.toLowerCase()}`))
      .find(Boolean);
    if (!section) return { where, title: name, reason: 'No built-in domain has this option.' };
    return { where, title: name, section, id: name, rows: { name, value: columnOf(value) } };
  });
}

/** The folder that the plugin ImpEx exports, or that somebody wrote for it. */
export function readImpex(folder: string, context: Context): Reading {
  const users = new Map<number, string>();
  const facts: Facts = { name: `impex-${folder}`, isNamedByFile: true, matching: 'date', users };
  const names = [...context.files.keys()].filter((path) => SLICE.test(path)).sort();
  const read = async (name: string) =>
    objectIn(await jsonOf(context.files.get(name) as SourceFile, context, MAX_SLICE_BYTES));

  async function* entries() {
    const dump = new Dump(context);
    const paths = new Map<string, string>();
    let home = context.options.siteUrl;
    for (const name of names) {
      const slice = await read(name);
      const stated = textIn(objectIn(slice.data)['wp:bloginfo_url']);
      if (stated && isUrl(stated)) home ??= stated;
      if (slice.tag !== 'attachment') continue;
      yield* orFaulty({ where: name, title: String(slice.data) }, () => {
        const { post, path, references } = attachmentOf(name, slice, context);
        for (const reference of references) paths.set(reference, path);
        return dump.post(post).map((found) => ({ ...found, where: name, ...(post.id === undefined && { id: path }) }));
      });
    }
    facts.addresses = addressesAt(home ?? NO_SITE.home);
    if (home) Object.assign(facts, { name: nameOfSite(home), isNamedByFile: false });
    const uploads = facts.addresses.uploads;
    const relink = (text: string | undefined) =>
      paths.size === 0
        ? text
        : text?.replace(/(?<=["'])[^"'<>\n]+(?=["'])|[^\s"'<>(),]+/g, function replace(found: string): string {
            if (paths.has(found)) return `${uploads}/${paths.get(found)}`;
            return /[\s(),]/.test(found) ? found.replace(/[^\s(),]+/g, replace) : found;
          });

    for (const name of names) {
      const { tag, data } = await read(name);
      if (tag === 'wp-options') yield* optionEntries(name, data);
      else if (tag !== 'content-exporter' && tag !== 'attachment')
        yield { where: name, title: String(tag), reason: `Galley does not import ImpEx's slices with the tag ${tag}.` };
      if (tag !== 'content-exporter') continue;
      const { authors, categories, tags, terms, posts } = objectIn(data);
      for (const author of objectsIn(authors))
        users.set(Number(author['wp:author_id']), textIn(author['wp:author_login']) ?? '');
      for (const [list, taxonomy] of [
        [categories, 'category'],
        [tags, 'post_tag'],
        [terms, ''],
      ] as const) {
        for (const record of objectsIn(list).filter((one) => one['wp:term_slug'] || one['wp:term_name']))
          yield* orFaulty({ where: name, title: '' }, () => dump.term(termOf(record, taxonomy)));
      }
      for (const record of objectsIn(posts))
        yield* orFaulty({ where: name, title: textIn(record.title) ?? '' }, () =>
          dump.post(postOf(record, relink, context)),
        );
    }
    yield* dump.menus();
  }
  return { entries: entries(), facts };
}
