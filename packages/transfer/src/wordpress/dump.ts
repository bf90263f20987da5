import {
  type Addresses,
  attachmentSection,
  type MetaRow,
  type PostRows,
  type Section,
  sectionFor,
} from '@galley/content';
import type { Context } from '../context.ts';
import type { Entry, Media, Omission, Origin } from '../entry.ts';
import { baseName, bytesOf } from '../files/files.ts';
import { addressesAt } from '../links.ts';
import { BadValue } from '../refusal.ts';
import { decodePercent, foldWord, slugOf } from '../text/slug.ts';
import { commentEntry, type DumpedComment } from './comments.ts';
import { MenuEntries } from './menu-entries.ts';
import { isLanguage, polylangEntry } from './polylang.ts';
import { faultOfPath, isUrl, mimeTypeOf, originalOf, pathInUrl, uploadIn } from './uploads.ts';

export type Stated<Rows> = { [Field in keyof Rows]?: Rows[Field] | undefined };

export interface Mention {
  taxonomy: string;
  slug: string;
  name?: string | undefined;
}

export interface DumpedTerm extends Mention {
  id?: number | undefined;
  /** A slug or an ID. */
  parent?: string | number | undefined;
  description?: string | undefined;
  meta?: MetaRow[] | undefined;
}

export interface DumpedPost {
  id: number | undefined;
  type: string;
  rows: Stated<Omit<PostRows, 'terms' | 'labels'>>;
  terms?: Mention[] | undefined;
  comments?: DumpedComment[] | undefined;
  /** Of an attachment: where its file is served, its path under uploads/, and its bytes. */
  url?: string | undefined;
  path?: string | undefined;
  media?: Media | undefined;
}

const NOT_CONTENT = /^(revision|customize_changeset|oembed_cache|user_request|wp_font_face)$/;
const LABELS: Record<string, 'name' | 'slug'> = {
  wp_theme: 'name',
  wp_template_part_area: 'slug',
  post_format: 'slug',
};

const metaValue = (meta: MetaRow[] | undefined, key: string): string => meta?.find(([name]) => name === key)?.[1] ?? '';

const stated = (rows: object) => Object.fromEntries(Object.entries(rows).filter(([, value]) => value !== undefined));

/** Turns the posts and terms of another site's tables into entries. */
export class Dump {
  readonly #menuEntries = new MenuEntries();
  readonly #menus = new Map<string, DumpedTerm>();
  readonly #terms = new Set<string>();
  readonly #languages = new Set<string>();
  readonly #uploadAddresses = new Map<string, number>();

  /** With `home`, an attachment that has no URL is looked for in that site's usual place. */
  constructor(
    private readonly context: Context,
    private readonly home?: string,
  ) {}

  /** The site's addresses, with that of its uploads as its attachments show it. */
  addresses(home: string): Addresses {
    const [uploads] = [...this.#uploadAddresses].sort(([, a], [, b]) => b - a)[0] ?? [];
    const core = uploads?.startsWith(home) ? /^(.*?)\/wp-content\//.exec(uploads)?.[1] : undefined;
    return addressesAt(home, core, uploads);
  }

  term(term: DumpedTerm): (Entry | Omission)[] {
    const slug = term.slug || slugOf(term.name ?? '');
    // Exports list a term once for each way in which it is asked for, and WordPress makes labels on demand.
    if (this.#terms.has(`${term.taxonomy} ${slug}`) || Object.hasOwn(LABELS, term.taxonomy)) return [];
    this.#terms.add(`${term.taxonomy} ${slug}`);
    if (isLanguage(term)) this.#languages.add(slug);
    if (term.taxonomy !== 'nav_menu') return [polylangEntry(term) ?? this.#termEntry({ ...term, slug })];
    this.#menus.set(slug, { ...term, slug });
    return [];
  }

  #termEntry({ id, taxonomy, slug, name, parent, description, meta }: DumpedTerm): Entry | Omission {
    const origin = { where: `${taxonomy} ${id ?? slug}`, title: name || slug, oldId: id?.toString() };
    const section = taxonomy === 'link_category' ? undefined : sectionFor('term', taxonomy);
    if (!section) return { ...origin, reason: `Galley has no domain for the taxonomy ${taxonomy}.` };
    if (!slug) return faulty(origin, 'It has neither a slug nor a name.');
    const above = typeof parent === 'string' ? parent && this.#linkTo({ taxonomy, slug: parent }, section) : parent;
    const rows = stated({ name: name || slug, slug, parent: above === '' ? 0 : above, description, meta });
    return { ...origin, section, id: String(id ?? slug), number: id, rows, isWhole: meta !== undefined };
  }

  #linkTo(mention: Mention, section: Section): number {
    const otherwise = this.#termEntry(mention) as Entry;
    return this.context.links.numberOf({
      to: 'item',
      folder: section.folder,
      name: mention.slug,
      isSlug: true,
      otherwise,
    });
  }

  post(post: DumpedPost): (Entry | Omission)[] {
    const [{ id, rows }, type] = [post, foldWord(post.type)];
    const origin = { where: `${type} ${id ?? 'without an ID'}`, title: rows.title ?? '', oldId: id?.toString() };
    const mentions = post.terms?.map((term) => ({ ...term, slug: term.slug || slugOf(term.name ?? '') }));
    const comments = post.comments ?? [];
    const omitted = (omission: Omission) => [
      omission,
      ...comments.map(({ id }) => ({ where: `comment ${id}`, title: '', reason: 'Its post is not imported.' })),
    ];
    if (rows.status === 'trash') return omitted({ ...origin, reason: 'It is in the trash.' });
    if (rows.status === 'auto-draft') return omitted({ ...origin, reason: 'It is a draft that was never saved.' });
    if (type === 'nav_menu_item') {
      const menu = mentions?.find(({ taxonomy }) => taxonomy === 'nav_menu');
      if (!menu) return [{ ...origin, reason: 'It is an entry of no menu.' }];
      this.#menuEntries.add(menu.slug, post);
      return this.term(menu);
    }
    const section = NOT_CONTENT.test(type) ? undefined : sectionFor('post', type);
    if (!section) return omitted({ ...origin, reason: `Galley does not carry posts of the type ${type}.` });

    const entry: Entry = {
      ...origin,
      section,
      id: String(id ?? (rows.slug || slugOf(origin.title))),
      number: id,
      rows: stated({ ...rows, ...(mentions && this.#termsOf(mentions)) }),
      defaults: { slug: slugOf(origin.title) },
      isWhole: rows.meta !== undefined && mentions !== undefined,
    };
    const found = section === attachmentSection ? this.#withFile(entry, post) : entry;
    if ('reason' in found) return omitted(found);
    return [found, ...comments.map((comment) => commentEntry(comment, id ?? 0))];
  }

  #termsOf(mentions: Mention[]): Pick<PostRows, 'terms' | 'labels' | 'language'> {
    const terms = new Map<string, number[]>();
    const labels: Record<string, string> = {};
    const language = mentions.find(({ taxonomy, slug }) => taxonomy === 'language' && this.#languages.has(slug));
    const plain = mentions.filter((one) => one.slug !== '' && one !== language && one.taxonomy !== 'post_translations');
    for (const { taxonomy, slug, name } of plain) {
      const section = sectionFor('term', taxonomy);
      if (Object.hasOwn(LABELS, taxonomy)) labels[taxonomy] = (LABELS[taxonomy] === 'name' && name) || slug;
      else if (section)
        terms.set(taxonomy, [...(terms.get(taxonomy) ?? []), this.#linkTo({ taxonomy, slug, name }, section)]);
      else
        this.context.warn(
          'terms_left_out',
          `Galley has no domain for the taxonomy ${taxonomy}, so posts lose those terms.`,
        );
    }
    return { terms: Object.fromEntries(terms), labels, language: language?.slug };
  }

  #withFile(entry: Entry, { url: given = '', path, media, rows }: DumpedPost): Entry | Omission {
    const inMeta = metaValue(rows.meta, '_wp_attached_file');
    const served = path ?? (inMeta && !faultOfPath(inMeta) ? inMeta : pathInUrl(given));
    // A GUID may be the address of the attachment's page, or of its file before it was scaled.
    const isOfFile = mimeTypeOf(pathInUrl(given)) !== undefined;
    const url = this.home && !isOfFile ? `${addressesAt(this.home).uploads}/${encodeURI(served)}` : given;
    const fault = served === '' ? 'It names no file.' : faultOfPath(served);
    if (fault) return faulty(entry, fault);
    const plainUrl = decodePercent(url.replace(/[?#].*/s, ''));
    if (isUrl(url) && plainUrl.endsWith(`/${served}`)) {
      const address = plainUrl.slice(0, -served.length - 1);
      this.#uploadAddresses.set(address, (this.#uploadAddresses.get(address) ?? 0) + 1);
    }

    const metadata = metaValue(rows.meta, '_wp_attachment_metadata');
    const original = originalOf(served);
    const isCopy = original.path !== served && (metadata === '' || metadata.includes('"original_image"'));
    const file = isCopy ? original : { path: served, scaled: false };
    const [own, copy] = [file.path, served].map((name) => uploadIn(this.context.files, name));
    const beside = own ?? copy;
    const urls = [...new Set([plainUrl.replace(/[^/]*$/, () => encodeURIComponent(baseName(file.path))), url])];
    return {
      ...entry,
      rows: { ...entry.rows, file },
      defaults: {
        ...entry.defaults,
        status: 'inherit',
        mimeType: mimeTypeOf(served) ?? (/\.svg$/i.test(served) ? 'image/svg+xml' : ''),
      },
      media: media
        ? { ...media, isCopy }
        : {
            load: beside && loaderOf(beside),
            urls: isUrl(url) ? (isCopy ? urls : [url]).map(flat) : [],
            isCopy: isCopy && !own && !!copy,
          },
    };
  }

  /** The menus, which are whole only at the end. */
  menus(): (Entry | Omission)[] {
    return [...this.#menus.values()].map((menu) => {
      const entry = this.#termEntry(menu);
      const entries = this.#menuEntries.of(menu.slug);
      // An export of some posts names the menus and leaves out their entries.
      return 'rows' in entry && entries.length > 0 ? { ...entry, rows: { ...entry.rows, entries } } : entry;
    });
  }
}

export const loaderOf = (file: Parameters<typeof bytesOf>[0]) => () => bytesOf(file);

/** A copy that does not keep alive the chunk of the file that it was cut from. */
const flat = (text: string): string => Buffer.from(text).toString();

export const faulty = ({ where, row, title, oldId }: Origin, message: string): Omission => ({
  ...{ where, row, title, oldId },
  reason: message,
  faults: [{ message }],
});

/** What a step makes of a record, or the bad value that stopped it. */
export function orFaulty(origin: Origin, step: () => (Entry | Omission)[]): (Entry | Omission)[] {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof BadValue)) throw error;
    return [faulty(origin, error.message)];
  }
}
