import { posix } from 'node:path';
import { attachmentSection } from '@galley/content';
import { serialize } from 'parse5';
import type { Context } from '../context.ts';
import { attachmentFor, type Description, entryOrOmission, postSectionFor } from '../described/description.ts';
import { describe, fieldsOf } from '../described/fields.ts';
import type { Entry, Omission, Reading } from '../entry.ts';
import { fileAt, folderOf, type SourceFile, stemOf } from '../files/files.ts';
import { addressesAt, NO_SITE } from '../links.ts';
import { BadValue } from '../refusal.ts';
import { type DateOrder, DateOrderSurvey, parseDate } from '../text/dates.ts';
import { textOf } from '../text/decode.ts';
import { type JsonObject, textIn } from '../text/json.ts';
import { decodePercent, escapeHtml } from '../text/slug.ts';
import { orFaulty } from '../wordpress/dump.ts';
import { toBlocks } from './blocks.ts';
import { parseText, splitMatter } from './document.ts';
import { DOCUMENT } from './document-names.ts';
import { attribute, type Element, elementsIn, setAttribute } from './html.ts';

const INDEXES = ['index', '_index', 'readme'].flatMap((name) =>
  ['md', 'html', 'htm', 'markdown'].map((ending) => `${name}.${ending}`),
);
const DATED = /^(\d{4}-\d\d-\d\d)-(.+)/;

const idOf = (path: string): string => path.replace(DOCUMENT, '').normalize('NFC').toLowerCase();

/** A site's worth of documents, which refer to each other and to their files by path. */
class Folder {
  /** Attachments by the paths of their files. */
  readonly attachments = new Map<string, Entry>();
  readonly #types = new Map<string, string>();
  readonly #addresses;

  constructor(private readonly context: Context) {
    this.#addresses = addressesAt(context.options.siteUrl ?? NO_SITE.home);
  }

  /** Takes note of a document's type, which links to it need, and returns its date as it is written. */
  survey(path: string, matter: JsonObject): string {
    const { fields } = fieldsOf(matter, { ...this.context, warn: () => {} });
    const isPost = /(^|\/)_?posts\//i.test(path) || DATED.test(stemOf(path)) || matter.layout === 'post';
    this.#types.set(path, textIn(fields.type) ?? this.context.options.type ?? (isPost ? 'post' : 'page'));
    return textIn(fields.date) ?? '';
  }

  read(path: string, text: string, order: DateOrder | undefined): Entry | Omission {
    const { matter, title, body, hasBlocks, dropped } = parseText(text, !/html?$/i.test(path));
    for (const name of dropped)
      this.context.warn('markup_left_out', `The documents' <${name}> elements are not imported.`);
    const section = postSectionFor(this.#types.get(path) ?? 'page');
    const isIndex = this.#indexOf(folderOf(path))?.name === path;
    const own = isIndex ? stemOf(folderOf(path).slice(0, -1)) || 'home' : stemOf(path);
    const [, day, name = own] = DATED.exec(own) ?? [];
    const above = folderOf(isIndex ? folderOf(path).slice(0, -1) : path);
    const parent = above === '' ? undefined : this.#indexOf(above)?.name;

    const ids = this.#relink(path, elementsIn(body));
    const described: Description = {
      ...{ id: idOf(path), section, slug: name, terms: [], meta: [] },
      title: escapeHtml(title ?? name.replace(/[-_]+/g, ' ').replace(/^./, (first) => first.toUpperCase())),
      date: day ? parseDate(day) : undefined,
      parent:
        section.nested && parent && this.#types.get(parent) === this.#types.get(path)
          ? { name: idOf(parent), column: 'folder' }
          : undefined,
      rows: { content: hasBlocks ? serialize(body).trim() : toBlocks(body.childNodes, ids) },
    };
    // Site generators have words of their own for a status and an excerpt.
    const { draft, published, description, layout, ...rest } = matter;
    const isDraft = draft ?? (typeof published === 'boolean' ? !published : undefined);
    const added = {
      ...(isDraft !== undefined && { status: isDraft ? 'draft' : 'publish' }),
      ...(description !== undefined && { excerpt: description }),
    };
    const stated = fieldsOf(
      { ...added, ...(typeof published !== 'boolean' && published !== undefined && { published }), ...rest },
      this.context,
    );
    const faults = describe(described, stated, order);
    const picture = described.featuredImage && this.#find(path, described.featuredImage.name);
    if (described.featuredImage && picture) described.featuredImage.name = this.#attach(picture)?.id ?? picture.name;
    // Links lead to a document by its path, whatever ID its front matter has.
    return entryOrOmission({ ...described, id: idOf(path) }, { where: path }, faults, this.context);
  }

  #indexOf(folder: string): SourceFile | undefined {
    const names = [
      ...INDEXES.map((name) => folder + name),
      ...(folder ? ['md', 'html'].map((ending) => `${folder.slice(0, -1)}.${ending}`) : []),
    ];
    return names.map((name) => fileAt(this.context.files, name)).find(Boolean);
  }

  #find(from: string, address: string): SourceFile | undefined {
    const given = decodePercent(address.replace(/[?#].*/s, '')).replaceAll('\\', '/');
    const path = posix.join(given.startsWith('/') ? '' : folderOf(from), given).replace(/^(\/|\.\/?$)/, '');
    const stem = path.replace(/\/$|\.html?$/i, '');
    const names = [path, `static/${path}`, `public/${path}`, `${stem}.md`, `${stem}.html`];
    return names.map((name) => fileAt(this.context.files, name)).find(Boolean) ?? this.#indexOf(stem && `${stem}/`);
  }

  #attach(file: SourceFile, alt = ''): Entry | undefined {
    const entry =
      this.attachments.get(file.name) ?? attachmentFor(file, { meta: alt ? [['_wp_attachment_image_alt', alt]] : [] });
    if (entry) this.attachments.set(file.name, entry);
    return entry;
  }

  /** Points links and images at what they become. Returns the attachment that each image shows. */
  #relink(path: string, elements: Element[]): Map<Element, number> {
    const { links, warn } = this.context;
    const ids = new Map<Element, number>();
    for (const [element, name] of elements.flatMap((one) =>
      ['href', 'src', 'poster'].map((name) => [one, name] as const),
    )) {
      const address = attribute(element, name)?.trim();
      if (!address || /^([a-z][\w+.-]*:|\/\/|[#?])/i.test(address)) continue;
      const [file, fragment] = [this.#find(path, address), /#.*/s.exec(address)?.[0] ?? ''];
      const type = file && this.#types.get(file.name);
      const upload = file && !type ? this.#attach(file, attribute(element, 'alt')) : undefined;
      if (file && type) {
        const id = links.numberOf({ to: 'item', folder: postSectionFor(type).folder, name: idOf(file.name) });
        setAttribute(element, name, `${this.#addresses.home}/?${type === 'page' ? 'page_id' : 'p'}=${id}${fragment}`);
      } else if (upload) {
        setAttribute(
          element,
          name,
          `${this.#addresses.uploads}/${(upload.rows.file as { path: string }).path}${fragment}`,
        );
        if (element.tagName !== 'img') continue;
        setAttribute(element, 'srcset', undefined);
        ids.set(element, links.numberOf({ to: 'item', folder: attachmentSection.folder, name: upload.id }));
      } else {
        const why = file ? 'is of a type that WordPress does not accept' : 'is not in the folder';
        warn('broken_link', `${path} links to ${address}, which ${why}. The link stays as it is.`);
      }
    }
    return ids;
  }
}

/** A folder of HTML or Markdown, with the files that they show or link to. */
export function readDocuments(name: string, context: Context): Reading {
  async function* entries() {
    const [folder, dates] = [new Folder(context), new DateOrderSurvey()];
    const files = [...context.files.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
    const documents = files.filter(({ name }) => DOCUMENT.test(name));
    for (const file of documents) {
      try {
        dates.see(folder.survey(file.name, splitMatter(await textOf(file, context)).matter), file.name);
      } catch (error) {
        // Reading it reports the fault.
        if (!(error instanceof BadValue)) throw error;
      }
    }
    const order = context.options.dateOrder ?? dates.conclude();
    for (const file of documents) {
      const text = await textOf(file, context);
      yield* orFaulty({ where: file.name, title: stemOf(file.name) }, () => [folder.read(file.name, text, order)]);
    }
    for (const { name } of files.filter(({ name }) => !DOCUMENT.test(name)))
      yield folder.attachments.get(name) ?? {
        where: name,
        title: stemOf(name),
        reason: 'No document uses it, or WordPress does not accept its type.',
      };
  }
  return {
    entries: entries(),
    facts: {
      name: `docs-${name}`,
      isNamedByFile: true,
      matching: 'slug',
      addresses: addressesAt(context.options.siteUrl ?? NO_SITE.home),
    },
  };
}
