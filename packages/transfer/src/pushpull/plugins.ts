import { type MetaRow, type Section, sectionOf, serialize } from '@galley/content';
import type { Context } from '../context.ts';
import type { Entry } from '../entry.ts';
import { BadValue } from '../refusal.ts';
import { listIn, objectIn } from '../text/json.ts';
import { columnOf, phpValue } from '../wordpress/php-values.ts';
import { post } from './core.ts';
import { type Converter, entry, type PushPullItem, postLink, sectionNamed, termLink, text } from './item.ts';

/** The post type or taxonomy of each kind of item that can be translated. */
const TRANSLATED = new Map(
  Object.entries({
    wordpress_page: 'page',
    wordpress_post: 'post',
    wordpress_block_pattern: 'wp_block',
    generatepress_element: 'gp_elements',
    wordpress_menu: 'nav_menu',
  }),
);

const sectionAt = (folder: string) => sectionOf(`${folder}/any`) as Section;

const element: Converter = (item, context) => {
  const needs: NonNullable<Entry['needs']> = [];
  const withId = (condition: unknown) => {
    const { objectRef, ...rest } = objectIn(condition);
    if (!objectRef) return condition;
    const link = postLink(objectRef, context);
    needs.push({ link, column: 'conditions' });
    return { rule: rest.rule, ...rest, object: String(link) };
  };
  const postMeta = listIn(item.metadata.postMeta)
    .map(objectIn)
    .map(({ key, value }) => ({ key, value: Array.isArray(value) ? value.map(withId) : value }));
  const [converted] = post({ ...item, metadata: { ...item.metadata, postMeta } }, context) as [Entry];
  const { status, ...rows } = converted.rows;
  context.warn(
    'element_is_draft',
    'PushPull does not record who may see an Element, so one that is new here is a draft.',
  );
  return [{ ...converted, rows: status === 'publish' ? rows : converted.rows, defaults: { status: 'draft' }, needs }];
};

function ordered(item: PushPullItem, type: string, meta: MetaRow[], terms = {}): Entry[] {
  const rows = { title: item.title, slug: text(item.json.slug), status: text(item.json.postStatus) || 'publish' };
  return [entry(item, sectionNamed('post', type), { ...rows, menuOrder: item.order(), meta, terms })];
}

const globalStyle: Converter = (item) =>
  ordered(item, 'gblocks_styles', [
    ['gb_style_selector', text(item.json.selector)],
    ['gb_style_data', columnOf(item.payload)],
    ['gb_style_css', text(objectIn(item.json.derived).generatedCss)],
  ]);

const condition: Converter = (item, context) => {
  const taxonomy = 'gblocks_condition_cat';
  const links = listIn(item.metadata.categories).map((term) => termLink({ ...objectIn(term), taxonomy }, context));
  return ordered(item, 'gblocks_condition', [['_gb_conditions', columnOf(item.payload)]], { [taxonomy]: links });
};

const generatePress: Converter = (item, { warn }) => {
  const named = (folder: string, name: string, rows: object) => ({
    ...entry(item, sectionAt(folder), { name, ...rows }),
    id: name,
    title: name,
    oldId: name,
  });
  // PushPull writes an absent option as an empty list, and an absent theme setting as null.
  const present = (map: unknown) =>
    Object.entries(objectIn(map)).filter(
      ([, value]) => value !== null && !(Array.isArray(value) && value.length === 0),
    );
  const modules = present(item.payload.moduleStates).map(
    ([name, state]) => [name, objectIn(state).active ? 'activated' : 'deactivated'] as const,
  );
  const [ids, mods] = [true, false].map((hasId) =>
    present(item.payload.themeMods).filter(([name]) => /^(custom_logo|nav_menu_locations)$/.test(name) === hasId),
  );
  if (mods?.length)
    warn('theme_assumed', 'PushPull does not record the theme, so its theme settings are filed for generatepress.');
  return [
    ...[...modules, ...present(item.payload.options)].map(([name, value]) =>
      named('plugins/generatepress', name, { value: columnOf(value) }),
    ),
    ...(mods ?? []).map(([name, value]) =>
      named('theme-mods', name, { theme: 'generatepress', value: serialize(phpValue(value)) }),
    ),
    ...(ids ?? []).map(([title]) => ({
      where: item.path,
      title,
      reason: 'It holds IDs that name nothing outside the site that it came from.',
    })),
  ];
};

function memberLink(type: string, key: unknown, context: Context): number {
  const name = TRANSLATED.get(type);
  if (!name) throw new BadValue(`Galley does not know translations of ${type}.`);
  return name === 'nav_menu'
    ? termLink({ taxonomy: name, slug: key }, context)
    : postLink({ postType: name, logicalKey: key }, context);
}

const translations: Converter = (item, context) => {
  const members = listIn(item.payload.translations).map(objectIn);
  const links = members.map(({ language, contentType, contentLogicalKey: key }) => {
    item.overlays.set(`${contentType} ${key}`, { rows: { language: text(language) }, path: item.path });
    return [text(language), memberLink(text(contentType), key, context)] as const;
  });
  const rows = {
    of: item.payload.contentType === 'wordpress_menu' ? 'term' : 'post',
    original: text(item.payload.defaultLanguage),
    members: Object.fromEntries(links),
  };
  return [
    {
      ...entry(item, sectionAt('plugins/wpml/translations'), rows),
      needs: links.map(([column, link]) => ({ link, column })),
    },
  ];
};

const mediaFolder: Converter = ({ payload, overlays, path }) => {
  const folder = text(payload.folderPath).split('/').filter(Boolean);
  overlays.set(`wordpress_attachment ${payload.contentLogicalKey}`, { rows: { folder }, path });
  return [];
};

const wpmlSettings: Converter = ({ path, title }) => [
  {
    where: path,
    title,
    reason: "It is only a digest of WPML's settings. Commit them from the site, with the domain plugin_wpml.",
  },
];

export const pluginConverters: [RegExp, Converter][] = [
  [/^generatepress_element$/, element],
  [/^generateblocks_global_style$/, globalStyle],
  [/^generateblocks_condition$/, condition],
  [/^generatepress_configuration_settings$/, generatePress],
  [/^translation_group$/, translations],
  [/^media_folder_assignment$/, mediaFolder],
  [/^wpml_configuration_settings$/, wpmlSettings],
];
