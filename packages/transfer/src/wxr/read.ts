import { looksSerialized, type MetaRow, unserialize } from '@galley/content';
import type { Context } from '../context.ts';
import type { Entry, Facts, Omission, Reading } from '../entry.ts';
import { type SourceFile, stemOf } from '../files/files.ts';
import { nameOfSite } from '../links.ts';
import { refusal } from '../refusal.ts';
import { openText } from '../text/decode.ts';
import { Dump, type DumpedPost, type DumpedTerm, type Mention, orFaulty } from '../wordpress/dump.ts';
import { columnsOf, commentOf, type Fields, wholeNumber } from '../wordpress/fields.ts';
import { isUrl } from '../wordpress/uploads.ts';
import { channelElements, type Element } from './xml.ts';

/** The names of a term's slug, name, description and parent, in each of the three elements that hold one. */
const TERM_ELEMENTS = new Map([
  ['wp:category', ['category', 'category_nicename', 'cat_name', 'category_description', 'category_parent']],
  ['wp:tag', ['post_tag', 'tag_slug', 'tag_name', 'tag_description', 'tag_parent']],
  ['wp:term', ['', 'term_slug', 'term_name', 'term_description', 'term_parent']],
]);

const all = ({ children }: Element, name: string): Element[] => children.filter((child) => child.name === name);

const fieldsOf =
  ({ children }: Element): Fields =>
  (name) =>
    children.find((child) => child.name === name)?.text;

/** A serialized value states its lengths, which are wrong once an editor has changed the file's line ends. */
function withItsLineEnds(value: string): string {
  if (!value.includes('\n') || !looksSerialized(value) || unserialize(value)) return value;
  const restored = value.replace(/\r?\n/g, '\r\n');
  return unserialize(restored) ? restored : value;
}

const metaOf = (element: Element, name: string): MetaRow[] =>
  all(element, name)
    .map(fieldsOf)
    .map((field) => [field('wp:meta_key') ?? '', withItsLineEnds(field('wp:meta_value') ?? '')]);

function termOf(element: Element, [taxonomy, ...names]: string[]): DumpedTerm {
  const field = fieldsOf(element);
  const [slug = '', name, description = '', parent = ''] = names.map((name) => field(`wp:${name}`));
  return {
    id: wholeNumber(field('wp:term_id')),
    taxonomy: taxonomy || (field('wp:term_taxonomy') ?? '').trim(),
    ...{ slug: slug.trim(), name, description, parent: parent.trim() },
    meta: metaOf(element, 'wp:termmeta'),
  };
}

/** WXR 1.0 lists each term twice, once without its slug, and calls a tag's taxonomy "tag". */
function mentionsOf(item: Element): Mention[] {
  const mentions = all(item, 'category').map(({ attributes: { domain = 'category', nicename = '' }, text }) => ({
    taxonomy: domain === 'tag' ? 'post_tag' : domain,
    slug: nicename,
    name: text,
  }));
  const hasSlug = new Set(mentions.filter(({ slug }) => slug).map(({ taxonomy, name }) => `${taxonomy} ${name}`));
  return mentions.filter(({ taxonomy, slug, name }) => slug || !hasSlug.has(`${taxonomy} ${name}`));
}

function postOf(item: Element, { links }: Context): DumpedPost {
  const field = fieldsOf(item);
  const author = field('dc:creator')?.trim();
  return {
    id: wholeNumber(field('wp:post_id')),
    type: field('wp:post_type')?.trim() || 'post',
    rows: {
      ...columnsOf(field),
      author: author === undefined ? undefined : links.login(author),
      content: field('content:encoded'),
      excerpt: field('excerpt:encoded'),
      meta: metaOf(item, 'wp:postmeta'),
    },
    terms: mentionsOf(item),
    comments: all(item, 'wp:comment').map((comment) => commentOf(fieldsOf(comment), metaOf(comment, 'wp:commentmeta'))),
    url: (field('wp:attachment_url') ?? field('guid'))?.trim(),
  };
}

/** WordPress's own export, versions 1.0 to 1.2. */
export function readWxr(file: SourceFile, context: Context): Reading {
  const users = new Map<number, string>();
  const facts: Facts = { name: stemOf(file.name), matching: 'date', users };
  const dump = new Dump(context);
  const channel = new Map<string, string>();

  function take(element: Element): (Entry | Omission)[] {
    const field = fieldsOf(element);
    const termNames = TERM_ELEMENTS.get(element.name);
    const oldId = field('wp:post_id') ?? field('wp:term_id');
    const origin = {
      where: `${field('wp:post_type') ?? element.name} ${oldId ?? ''}`,
      title: field('title') ?? '',
      oldId,
    };
    return orFaulty(origin, () => {
      if (termNames) return dump.term(termOf(element, termNames));
      if (element.name === 'item') return dump.post(postOf(element, context));
      if (element.name !== 'wp:author') channel.set(element.name, element.text.trim());
      else users.set(wholeNumber(field('wp:author_id')) ?? 0, field('wp:author_login')?.trim() ?? '');
      return [];
    });
  }

  async function* entries() {
    for await (const element of channelElements(file.name, (await openText(file, context))())) yield* take(element);
    checkVersion(file, channel.get('wp:wxr_version'));
    yield* dump.menus();
    const stated = ['wp:base_blog_url', 'link', 'wp:base_site_url'].map((name) => channel.get(name));
    const home = [context.options.siteUrl, ...stated].find((url) => url && isUrl(url));
    if (home) Object.assign(facts, { name: nameOfSite(home), addresses: dump.addresses(home) });
  }
  return { entries: entries(), facts };
}

function checkVersion({ name }: SourceFile, version: string | undefined): void {
  if (/^1\.[0-2]$/.test(version ?? '')) return;
  const message = version
    ? `${name} is WXR ${version}, and Galley reads 1.0 to 1.2.`
    : `${name} is a feed, not a WordPress export.`;
  throw refusal('unknown_format', message, 'Make one under Tools > Export in WordPress.');
}
