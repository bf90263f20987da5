import { fits, fitsAny } from './glob.ts';
import { roleCodec, userCodec } from './items/accounts.ts';
import { themeModCodec } from './items/setting.ts';
import { sidebarCodec } from './items/sidebar.ts';
import { builtInProfiles } from './profiles/built-in.ts';
import { sectionsOf, tableSectionOf } from './profiles/plugin-sections.ts';
import type { Overlay, Profile } from './profiles/profile.ts';
import {
  attachmentSection,
  commentSection,
  earlierFileSection,
  entityOf,
  fontFaceSection,
  globalStylesSection,
  locationSection,
  namedSection,
  navigationSection,
  optionSection,
  postSection,
  type Section,
  settingSection,
  termSection,
  undated,
} from './sections.ts';

export interface Domain {
  id: string;
  label: string;
  /** Under wordpress/. */
  folder: string;
  /** An inner folder comes before the folder that holds it. */
  sections: Section[];
  group: 'core' | 'site' | 'plugins' | 'discovered';
  plugin?: Profile;
  overlay?: Overlay | undefined;
  /** Whether it lets whoever writes to the repository decide who may do what on the site. */
  grantsAccess?: boolean;
  /** Whether `all` leaves it out. */
  onlyByName?: boolean;
}

const domain = (id: string, label: string, ...sections: [...Section[], Section]): Domain => ({
  id,
  label,
  folder: (sections.at(-1) as Section).folder,
  sections,
  group: 'core',
});

const CORE_OPTIONS = [
  ...['blogname', 'blogdescription', 'site_icon', 'site_logo'],
  ...['show_on_front', 'page_on_front', 'page_for_posts', 'posts_per_page', 'posts_per_rss', 'rss_use_excerpt'],
  ...['permalink_structure', 'category_base', 'tag_base'],
  ...['timezone_string', 'gmt_offset', 'date_format', 'time_format', 'start_of_week'],
  ...['default_category', 'wp_page_for_privacy_policy'],
];

/** Records the theme that the site editor's items were made for. It is checked on a target, and never switched. */
export const THEME_REFERENCE = 'site-editor/theme';

const coreDomains: Domain[] = [
  domain('wordpress_pages', 'Pages', postSection('pages', 'page', 'byParent')),
  domain('wordpress_posts', 'Posts', postSection('posts', 'post', 'byMonth')),
  domain('wordpress_categories', 'Categories', termSection('categories', 'category')),
  domain('wordpress_tags', 'Tags', termSection('tags', 'post_tag')),
  domain('wordpress_menus', 'Menus', locationSection, termSection('menus', 'nav_menu')),
  domain(
    'wordpress_block_patterns',
    'Patterns',
    termSection('block-patterns/categories', 'wp_pattern_category'),
    postSection('block-patterns', 'wp_block', 'flat'),
  ),
  domain('wordpress_attachments', 'Media', earlierFileSection, attachmentSection),
  domain(
    'wordpress_site_editor',
    'Site editor',
    navigationSection,
    undated(postSection('site-editor/parts', 'wp_template_part', 'byTheme')),
    undated(postSection('site-editor/templates', 'wp_template', 'byTheme')),
    globalStylesSection,
    settingSection('site-editor', [['theme', 'stylesheet']]),
  ),
  domain('wordpress_custom_css', 'Custom CSS', undated(postSection('custom-css', 'custom_css', 'flat'))),
  domain('wordpress_core_configuration', 'Settings', settingSection('configuration', CORE_OPTIONS)),
];

const FURTHER_OPTIONS = [
  ...['WPLANG', 'default_post_format', 'default_email_category', 'use_smilies', 'use_balanceTags', 'ping_sites'],
  ...['default_pingback_flag', 'default_ping_status', 'default_comment_status', 'require_name_email'],
  ...[
    'comment_registration',
    'close_comments_for_old_posts',
    'close_comments_days_old',
    'show_comments_cookies_opt_in',
  ],
  ...['thread_comments', 'thread_comments_depth', 'page_comments', 'comments_per_page', 'default_comments_page'],
  ...['comment_order', 'comments_notify', 'moderation_notify', 'comment_moderation', 'comment_previously_approved'],
  ...['comment_max_links', 'moderation_keys', 'disallowed_keys', 'show_avatars', 'avatar_rating', 'avatar_default'],
  ...['thumbnail', 'medium', 'medium_large', 'large'].flatMap((size) => [`${size}_size_w`, `${size}_size_h`]),
  ...['thumbnail_crop', 'uploads_use_yearmonth_folders'],
];

/** The options that galley.json names. */
export const customOptionSection = optionSection('options', []);

/** The rest of what WordPress itself keeps. `core` does not stand for these. */
const siteDomains: Domain[] = [
  domain('wordpress_comments', 'Comments', commentSection),
  domain('wordpress_widgets', 'Widgets', namedSection('widgets', 'sidebar', 'sidebar', sidebarCodec, 'sidebar')),
  domain(
    'wordpress_theme_mods',
    'Theme settings',
    namedSection('theme-mods', 'mod', 'theme_mod', themeModCodec, 'name'),
  ),
  domain('wordpress_settings', 'Further settings', settingSection('settings', FURTHER_OPTIONS)),
  domain('wordpress_fonts', 'Fonts', fontFaceSection, postSection('fonts', 'wp_font_family', 'flat')),
  {
    ...domain(
      'wordpress_roles',
      'Roles',
      settingSection('roles/membership', ['default_role', 'users_can_register']),
      namedSection('roles', 'role', 'role', roleCodec, 'role'),
    ),
    grantsAccess: true,
  },
  {
    ...domain('wordpress_users', 'Users', namedSection('users', 'user', 'user', userCodec, 'login')),
    grantsAccess: true,
    onlyByName: true,
  },
  domain('custom_options', 'Options named in galley.json', customOptionSection),
].map((each) => ({ ...each, group: 'site' }));

/** Whether a plugin keeps anything outside its post types and taxonomies. */
export const hasDomain = ({ options, tables, stores, overlay }: Profile): boolean =>
  Boolean(options ?? tables ?? stores ?? overlay);

export const pluginDomain = (plugin: Profile): Domain => ({
  id: `plugin_${plugin.id}`,
  label: plugin.domainLabel ?? (plugin.tables ? 'Tables and settings' : 'Settings'),
  folder: `plugins/${plugin.id}`,
  sections: sectionsOf(plugin),
  group: 'plugins',
  plugin,
  overlay: plugin.overlay,
});

const pluginDomains = builtInProfiles.filter(hasDomain).map(pluginDomain);

export const builtInDomains: Domain[] = [...coreDomains, ...siteDomains, ...pluginDomains];

const DISCOVERED = [
  {
    prefix: 'custom_post_type_',
    folder: 'custom-post-types',
    section: (folder: string, type: string) => postSection(folder, type, 'byParent'),
  },
  {
    prefix: 'custom_taxonomy_',
    folder: 'custom-taxonomies',
    section: termSection,
  },
];

const builtInSections = builtInDomains.flatMap(({ sections }) => sections);
const byFolder = new Map(builtInDomains.map((domain) => [domain.folder, domain]));
const byId = new Map(builtInDomains.map((domain) => [domain.id, domain]));

/** The domain of a custom type, as part of the plugin whose profile has that type. */
export function withProfileOf(domain: Domain, profiles: Profile[]): Domain {
  const [{ kind, type }] = domain.sections as [Section];
  for (const plugin of profiles) {
    const labels = kind === 'post' ? plugin.postTypes : plugin.taxonomies;
    const [name, label] = Object.entries(labels ?? {}).find(([pattern]) => fits(pattern, type)) ?? [];
    if (label) return { ...domain, label: name === type ? label : `${label} ${type}`, group: 'plugins', plugin };
  }
  return domain;
}

/** A built-in domain, or the one that a custom type or a plugin of that name would have. `Profiles` knows more of it. */
export function domainById(id: string): Domain | undefined {
  const found = byId.get(id) ?? discoveredDomain(id) ?? unknownPluginDomain(id);
  if (found) byId.set(id, found);
  return found;
}

function discoveredDomain(id: string): Domain | undefined {
  const family = DISCOVERED.find(({ prefix }) => id.startsWith(prefix));
  const type = id.slice(family?.prefix.length);
  const holdsRecords = builtInProfiles.some(({ records = [] }) => fitsAny(records, type));
  if (!family || !/^[\w-]{1,32}$/.test(type) || holdsRecords) return undefined;
  const section = family.section(`${family.folder}/${type}`, type);
  if (builtInSections.some((other) => other.kind === section.kind && other.type === type)) return undefined;
  return withProfileOf({ ...domain(id, type, section), group: 'discovered' }, builtInProfiles);
}

function unknownPluginDomain(id: string): Domain | undefined {
  const [, name] = /^plugin_([a-z][a-z0-9_]{0,39})$/.exec(id) ?? [];
  if (name === undefined) return undefined;
  return { id, label: name, folder: `plugins/${name}`, sections: sectionsOf({ id: name }), group: 'plugins' };
}

/** The domain whose folder holds this reference. */
export function domainOf(reference: string): Domain | undefined {
  const known = byFolder.get(reference.slice(0, Math.max(0, reference.indexOf('/'))));
  if (known) return known;
  const [first = '', second] = reference.split('/', 2);
  if (second === undefined) return byFolder.get(first);
  const prefix = first === 'plugins' ? 'plugin_' : DISCOVERED.find(({ folder }) => folder === first)?.prefix;
  return prefix === undefined ? undefined : domainById(prefix + second);
}

export function sectionOf(reference: string): Section | undefined {
  const [, plugin, table] = /^plugins\/([a-z][a-z0-9_]{0,39})\/tables\/(\w{1,64})\//.exec(reference) ?? [];
  if (plugin && table) return tableSectionOf(plugin, table);
  const holds = ({ folder }: Section) => reference[folder.length] === '/' && reference.startsWith(folder);
  const section = domainOf(reference)?.sections.find(holds);
  return section?.options && !section.options.has(reference.slice(section.folder.length + 1)) ? undefined : section;
}

/** The section for a post type or a taxonomy. */
export function sectionFor(entity: 'post' | 'term', type: string): Section | undefined {
  const builtIn = builtInSections.find((section) => section.type === type && entityOf(section) === entity);
  return builtIn ?? domainById(`${entity === 'post' ? 'custom_post_type_' : 'custom_taxonomy_'}${type}`)?.sections[0];
}

const optionsOf = (domains: Domain[]): string[] =>
  domains
    .flatMap(({ sections }) => sections)
    .flatMap(({ options, names = [] }) => [...(options?.values() ?? []), ...names])
    .filter((name) => name !== 'stylesheet');

/** Names and patterns of the options that some built-in domain has. The bridge takes no other without an allowance. */
export const builtInOptions = optionsOf(builtInDomains);

/** Those of them that galley.json could never name. */
export const firstReleaseOptions = optionsOf(builtInDomains.filter(({ plugin }) => !plugin || plugin.inFirstRelease));
