import { attachmentCodec } from './items/attachment.ts';
import type { Codec, Item } from './items/codec.ts';
import { menuCodec } from './items/menu.ts';
import { postCodec } from './items/post.ts';
import { locationCodec, settingCodec } from './items/setting.ts';
import { termCodec } from './items/term.ts';
import { joinKey, segment } from './keys.ts';

export type Kind = 'post' | 'term' | 'menu' | 'location' | 'option';

/** What is needed to give an object a key and to recognise it on another site. */
export interface Heading {
  /** For a setting, the option's name; for an attachment, the path of its file. */
  slug: string;
  title?: string | undefined;
  date?: string | undefined;
  theme?: string | undefined;
  /** The reference of the parent. */
  parent?: string | undefined;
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
  /** Whether an object's key and identity depend on its parent's. */
  nested: boolean;
  keyOf(heading: Heading): string;
  /** Equal for two objects that a person would call the same one. */
  identityOf(heading: Heading): string;
  headingOf(item: Item): Heading;
  /** Whether an item is one that WordPress makes by itself, and that nobody has put anything in. */
  isBlank?(item: Item): boolean;
}

const text = (field: unknown): string | undefined => (typeof field === 'string' ? field : undefined);
const nameOf = ({ slug, title }: Heading): string => segment(slug || title || '');

function keyUnderParent(folder: string, heading: Heading): string {
  const above = heading.parent?.startsWith(`${folder}/`) ? heading.parent.slice(folder.length + 1).split('/') : [];
  return joinKey([...above, nameOf(heading)]);
}

const POST_FILING = {
  flat: nameOf,
  byMonth: (heading: Heading) => `${heading.date?.slice(0, 4)}/${heading.date?.slice(5, 7)}/${nameOf(heading)}`,
  byTheme: (heading: Heading) => joinKey([segment(heading.theme ?? ''), nameOf(heading)]),
  oneForEachTheme: (heading: Heading) => segment(heading.theme ?? heading.slug),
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

/** Opening the site editor is enough to make a theme's global styles. */
export const globalStylesSection: Section = {
  ...postSection('site-editor/global-styles', 'wp_global_styles', 'oneForEachTheme'),
  isBlank: ({ content }) =>
    /^\{\s*"version":\s*\d+,\s*"isGlobalStylesUserThemeJSON":\s*true\s*\}$/.test(String(content)),
};

export const attachmentSection: Section = {
  folder: 'attachments',
  kind: 'post',
  type: 'attachment',
  codec: attachmentCodec as Codec,
  nested: false,
  keyOf: ({ slug, title }) => joinKey((slug || title || '').split('/').map(segment)),
  identityOf: ({ slug }) => slug,
  headingOf: (attachment) => ({ slug: String(attachment.file) }),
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

export function settingSection(folder: string, optionsByKey: [key: string, option: string][]): Section {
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
