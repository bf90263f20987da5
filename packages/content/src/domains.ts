import {
  attachmentSection,
  globalStylesSection,
  locationSection,
  postSection,
  type Section,
  settingSection,
  termSection,
} from './sections.ts';

export interface Domain {
  id: string;
  label: string;
  /** Under wordpress/. */
  folder: string;
  /** An inner folder comes before the folder that holds it. */
  sections: Section[];
}

const domain = (id: string, label: string, ...sections: [...Section[], Section]): Domain => ({
  id,
  label,
  folder: (sections.at(-1) as Section).folder,
  sections,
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

export const coreDomains: Domain[] = [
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
  domain('wordpress_attachments', 'Media', attachmentSection),
  domain(
    'wordpress_site_editor',
    'Site editor',
    postSection('site-editor/navigation', 'wp_navigation', 'flat'),
    postSection('site-editor/parts', 'wp_template_part', 'byTheme'),
    postSection('site-editor/templates', 'wp_template', 'byTheme'),
    globalStylesSection,
    settingSection('site-editor', [['theme', 'stylesheet']]),
  ),
  domain('wordpress_custom_css', 'Custom CSS', postSection('custom-css', 'custom_css', 'flat')),
  domain(
    'wordpress_core_configuration',
    'Settings',
    settingSection(
      'configuration',
      CORE_OPTIONS.map((option) => [option, option]),
    ),
  ),
];

const DISCOVERED = [
  {
    prefix: 'custom_post_type_',
    folder: 'custom-post-types',
    section: (folder: string, type: string) => postSection(folder, type, 'byParent'),
  },
  { prefix: 'custom_taxonomy_', folder: 'custom-taxonomies', section: termSection },
];

const coreSections = coreDomains.flatMap(({ sections }) => sections);
const discovered = new Map<string, Domain>();

/** A core domain, or the one that a custom post type or taxonomy of that name would have. */
export function domainById(id: string): Domain | undefined {
  const known = coreDomains.find((domain) => domain.id === id) ?? discovered.get(id);
  const family = DISCOVERED.find(({ prefix }) => id.startsWith(prefix));
  if (known || !family) return known;
  const type = id.slice(family.prefix.length);
  if (!/^[\w-]{1,32}$/.test(type)) return undefined;
  const section = family.section(`${family.folder}/${type}`, type);
  if (coreSections.some((core) => core.kind === section.kind && core.type === type)) return undefined;
  return discovered.set(id, domain(id, type, section)).get(id);
}

/** The domain whose folder holds this reference. */
export function domainOf(reference: string): Domain | undefined {
  const [first, second] = reference.split('/', 2);
  const family = DISCOVERED.find(({ folder }) => folder === first);
  return family ? domainById(family.prefix + second) : coreDomains.find(({ folder }) => folder === first);
}

export function sectionOf(reference: string): Section | undefined {
  const section = domainOf(reference)?.sections.find(({ folder }) => reference.startsWith(`${folder}/`));
  return section?.options && !section.options.has(reference.slice(section.folder.length + 1)) ? undefined : section;
}

/** The section for a post type or a taxonomy. */
export function sectionFor(entity: 'post' | 'term', type: string): Section | undefined {
  const core = coreSections.find(
    (section) => section.type === type && (section.kind === 'post') === (entity === 'post'),
  );
  return core ?? domainById(`${entity === 'post' ? 'custom_post_type_' : 'custom_taxonomy_'}${type}`)?.sections[0];
}
