import { attachmentCodec } from './items/attachment.ts';
import type { Codec, Item } from './items/codec.ts';
import { commentCodec } from './items/comment.ts';
import { earlierFileCodec } from './items/earlier-file.ts';
import { menuCodec } from './items/menu.ts';
import { postCodec } from './items/post.ts';
import { locationCodec, namedCodec, settingCodec } from './items/setting.ts';
import { tableRowCodec } from './items/table-row.ts';
import { termCodec } from './items/term.ts';
import { type Translations, translationsCodec } from './items/translations.ts';
import { joinKey, keySegment } from './keys.ts';
import type { Entity } from './references/rules.ts';

/** Each is a store of the bridge. An apply writes them in this order, and removes them in the reverse. */
export const KINDS = [
  ...(['role', 'user', 'language', 'row'] as const),
  ...(['term', 'table', 'file', 'post', 'comment', 'translations'] as const),
  ...(['menu', 'location', 'option', 'mod', 'sidebar'] as const),
];
export type Kind = (typeof KINDS)[number];

/** What is needed to give an object a key and to recognise it on another site. */
export interface NaturalKey {
  /** For a setting, the option's name; for an attachment, the path of its file. */
  slug: string;
  title?: string | undefined;
  date?: string | undefined;
  theme?: string | undefined;
  /** The reference of the parent. */
  parent?: string | undefined;
  /** The reference of the item that it belongs to, as a comment does to its post. */
  owner?: string | undefined;
}

/** A folder of items of one kind and type. A domain has one or more. */
export interface Section {
  /** Under wordpress/. An item's reference is the folder and its key. */
  folder: string;
  kind: Kind;
  /** The post type or taxonomy. */
  type: string;
  codec: Codec;
  /** Option names by key. Only settings have a fixed list of items. */
  options?: ReadonlyMap<string, string>;
  /** For options that may come and go, patterns of their names. */
  names?: readonly string[];
  /** Whether its items belong to others. Their keys then start with the owner's reference. */
  owned?: true;
  /** Whether its objects may have a parent among themselves. */
  nested: boolean;
  keyOf(heading: NaturalKey): string;
  /** Equal for two objects that a person would call the same one. */
  identityOf(heading: NaturalKey): string;
  headingOf(item: Item): NaturalKey;
  /** Whether an item is one that WordPress makes by itself, and that nobody has put anything in. */
  isBlank?(item: Item): boolean;
  /** Whether the date and the author of its items only tell when WordPress first needed one. */
  undated?: true;
}

const text = (field: unknown): string | undefined => (typeof field === 'string' ? field : undefined);
const nameOf = ({ slug, title }: NaturalKey): string => keySegment(slug || title || '');

function keyUnderParent(folder: string, heading: NaturalKey): string {
  const above = heading.parent?.startsWith(`${folder}/`) ? heading.parent.slice(folder.length + 1).split('/') : [];
  return joinKey([...above, nameOf(heading)]);
}

const POST_FILING = {
  flat: nameOf,
  byMonth: (heading: NaturalKey) => `${heading.date?.slice(0, 4)}/${heading.date?.slice(5, 7)}/${nameOf(heading)}`,
  byTheme: (heading: NaturalKey) => joinKey([keySegment(heading.theme ?? ''), nameOf(heading)]),
  oneForEachTheme: (heading: NaturalKey) => keySegment(heading.theme ?? heading.slug),
};

export function postSection(folder: string, type: string, filing: keyof typeof POST_FILING | 'byParent'): Section {
  const nested = filing === 'byParent';
  return {
    folder,
    kind: 'post',
    type,
    codec: postCodec as Codec,
    nested,
    keyOf: nested ? (heading) => keyUnderParent(folder, heading) : POST_FILING[filing],
    identityOf: ({ slug, title, theme, parent }) =>
      filing === 'oneForEachTheme'
        ? (theme ?? slug)
        : [nested && parent?.startsWith(`${folder}/`) ? parent : '', theme, slug, slug ? '' : title]
            .map((part) => part ?? '')
            .join('\n'),
    headingOf: (post) => ({
      slug: String(post.slug),
      title: text(post.title),
      date: text(post.date),
      theme: text(post.theme),
      parent: text(post.parent),
    }),
  };
}

export const undated = (section: Section): Section => ({ ...section, undated: true });

/** Only WordPress's conversion of a classic menu starts each link with its classes. The editor saves them in another order. */
function isConvertedMenu(content: string): boolean {
  const blocks = content.split('<!-- wp:').slice(1);
  const converted = /^navigation-(link|submenu) \{"className":"[^"]*menu-item-type-[^"]*","description":/;
  return blocks.length > 0 && blocks.every((block) => converted.test(block));
}

/** A block theme's first visitor makes WordPress save a menu: a classic one as blocks, or else a list of all pages. */
export const navigationSection: Section = {
  ...undated(postSection('site-editor/navigation', 'wp_navigation', 'flat')),
  isBlank: ({ slug, content }) =>
    isConvertedMenu(String(content)) ||
    (/^navigation(-\d+)?$/.test(String(slug)) && String(content) === '<!-- wp:page-list /-->'),
};

/** Opening the site editor is enough to make a theme's global styles. */
export const globalStylesSection: Section = {
  ...undated(postSection('site-editor/global-styles', 'wp_global_styles', 'oneForEachTheme')),
  isBlank: ({ content }) =>
    /^\{\s*"version":\s*\d+,\s*"isGlobalStylesUserThemeJSON":\s*true\s*\}$/.test(String(content)),
};

export const attachmentSection: Section = {
  folder: 'attachments',
  kind: 'post',
  type: 'attachment',
  codec: attachmentCodec as Codec,
  nested: false,
  keyOf: ({ slug, title }) => joinKey((slug || title || '').split('/').map(keySegment)),
  identityOf: ({ slug }) => slug,
  headingOf: (attachment) => ({ slug: String(attachment.file) }),
};

/** No folder of uploads can give a key with two hyphens in a row. */
export const earlierFileSection: Section = {
  ...attachmentSection,
  folder: 'attachments/earlier--files',
  kind: 'file',
  type: 'earlier_file',
  codec: earlierFileCodec as Codec,
};

export function termSection(folder: string, type: string): Section {
  return {
    folder,
    kind: type === 'nav_menu' ? 'menu' : 'term',
    type,
    codec: (type === 'nav_menu' ? menuCodec : termCodec) as Codec,
    nested: true,
    keyOf: (heading) => keyUnderParent(folder, heading),
    // A slug is unique in its taxonomy, wherever the term stands in the tree.
    identityOf: ({ slug }) => slug,
    headingOf: (term) => ({ slug: String(term.slug), parent: text(term.parent) }),
  };
}

export const fontFaceSection: Section = {
  ...postSection('fonts/faces', 'wp_font_face', 'flat'),
  codec: attachmentCodec as Codec,
};

/** Items that go by the name in one of their fields. */
export function namedSection(folder: string, kind: Kind, type: string, codec: unknown, field: string): Section {
  return {
    folder,
    kind,
    type,
    codec: codec as Codec,
    nested: false,
    keyOf: ({ slug, theme }) =>
      theme === undefined ? keySegment(slug) : joinKey([keySegment(theme), keySegment(slug)]),
    identityOf: ({ slug, theme }) => (theme === undefined ? slug : `${theme}\n${slug}`),
    headingOf: (item) => ({ slug: String(item[field]), theme: text(item.theme) }),
  };
}

export const optionSection = (folder: string, names: readonly string[]): Section => ({
  ...namedSection(folder, 'option', 'named', namedCodec, 'name'),
  names,
});

/** Rows of a plugin's table, each with a number of its own on every site. */
export const tableSection = (folder: string, table: string): Section =>
  namedSection(folder, 'table', table, tableRowCodec, 'name');

export const commentSection: Section = {
  folder: 'comments',
  kind: 'comment',
  type: 'comment',
  codec: commentCodec as Codec,
  owned: true,
  nested: true,
  keyOf: ({ owner = 'orphans', date = '', slug }) =>
    joinKey([...owner.split('/'), keySegment(`${date.replaceAll(':', '')} ${slug}`)]),
  identityOf: ({ owner, date, slug }) => `${owner}\n${date}\n${slug}`,
  headingOf: ({ post, date, name, parent }) => ({
    slug: text(name) ?? '',
    date: text(date),
    owner: text(post),
    parent: text(parent),
  }),
};

/** A group belongs to its original, or else to its member with the first language code. */
export const translationSection = (folder: string, plugin: string): Section => ({
  folder,
  kind: 'translations',
  type: plugin,
  codec: translationsCodec as Codec,
  owned: true,
  nested: false,
  keyOf: ({ owner = 'orphans' }) => joinKey(owner.split('/')),
  identityOf: ({ owner }) => owner ?? '',
  headingOf(group) {
    const { members, original } = group as Translations;
    return { slug: '', owner: text(members[original ?? Object.keys(members).sort()[0] ?? '']) };
  },
});

/** What an ID of the section's objects names. */
export function entityOf({ kind, type }: Section): Entity | undefined {
  if (kind === 'table') return `table:${type}`;
  if (kind === 'term' || kind === 'menu') return 'term';
  return kind === 'post' || kind === 'comment' ? kind : undefined;
}

/** A setting goes by the option's name, and anything else by its section's type. */
export const typeOf = (section: Section, reference: string): string =>
  section.options?.get(reference.slice(section.folder.length + 1)) ?? section.type;

export const locationSection: Section = {
  folder: 'menus/locations',
  kind: 'location',
  type: 'menu_location',
  codec: locationCodec as Codec,
  nested: false,
  keyOf: nameOf,
  identityOf: ({ slug }) => slug,
  headingOf: ({ location }) => ({ slug: String(location) }),
};

/** Options that every site has. Each is given by its name, or as its key and its name. */
export function settingSection(folder: string, names: (string | [key: string, option: string])[]): Section {
  const optionsByKey = names.map((name): [string, string] =>
    typeof name === 'string' ? [name.toLowerCase(), name] : name,
  );
  const keys = new Map(optionsByKey.map(([key, option]) => [option, key]));
  return {
    folder,
    kind: 'option',
    type: 'option',
    codec: settingCodec as Codec,
    options: new Map(optionsByKey),
    nested: false,
    keyOf: ({ slug }) => keys.get(slug) ?? slug,
    identityOf: ({ slug }) => slug,
    headingOf: () => ({ slug: '' }),
  };
}
