import { type Labels, labelObjects } from './labels.ts';
import { neutralizer } from './neutralize.ts';
import type { TestSite } from './site.ts';
import { groupBy, type MetaRow, type PostRow, readTables, type SiteTables } from './site-tables.ts';

const UNSTABLE_COLUMNS = ['ID', 'guid', 'post_modified', 'post_modified_gmt', 'comment_count'];
const MENU_ITEM_COLUMNS = ['post_title', 'post_content', 'post_excerpt', 'post_status'];
const UNSTABLE_META = [
  /^_edit_(lock|last)$/,
  /^_wp_old_(slug|date)$/,
  /^_(pingme|encloseme|trackbackme)$/,
  /^_wp_(trash_meta_|desired_post_slug$)/,
  /^_wp_attachment_metadata$/,
  /^_galley/,
];

type Entry = [label: string, value: unknown];

/**
 * What a site holds, in a form that is equal on two sites with the same content. It shares no code with the product,
 * so that it can judge it. The sites' `firstId`s must have seven digits and lie at least 400,000 apart.
 */
export async function snapshot(site: TestSite): Promise<Record<string, unknown>> {
  const tables = await readTables(site);
  const label = labelObjects(tables);
  const neutralize = neutralizer(site.url, tables.firstIds, label);
  const locations = Object.entries(tables.menuLocations).map(([location, id]) => [location, label('terms', id)]);

  const content = Object.fromEntries([
    ...describePosts(tables, label),
    ...describeTerms(tables, label),
    ['sticky', tables.sticky.map((id) => label('posts', id)).sort()],
    ['menuLocations', Object.fromEntries(locations)],
    ['settings', tables.settings],
  ]);
  // Hashes stay out of neutralize(), which could take seven of their digits for an ID.
  const files = tables.posts
    .filter((post) => post.post_type === 'attachment')
    .map(({ ID }) => [neutralize(label('posts', ID)), tables.files[ID]]);
  return { ...(neutralize(content) as Record<string, unknown>), files: Object.fromEntries(files) };
}

function describePosts(tables: SiteTables, label: Labels): Entry[] {
  const metaOf = metaReader(tables.postMeta);
  const termIds = new Map(tables.terms.map((term) => [term.term_taxonomy_id, term.term_id]));
  const relationships = groupBy(tables.relationships, (row) => row.object_id);
  const termsOf = ({ ID }: PostRow) =>
    (relationships.get(ID) ?? []).map((row) => label('terms', termIds.get(row.term_taxonomy_id) ?? '')).sort();

  return tables.posts
    .filter((post) => post.post_type !== 'nav_menu_item')
    .map((post) => [
      label('posts', post.ID),
      {
        ...columns(post, (name) => !UNSTABLE_COLUMNS.includes(name)),
        post_author: label('users', post.post_author),
        post_parent: label('posts', post.post_parent),
        meta: metaOf(post.ID),
        terms: termsOf(post),
      },
    ]);
}

function describeTerms(tables: SiteTables, label: Labels): Entry[] {
  const metaOf = metaReader(tables.termMeta);
  return tables.terms.map(({ term_id, term_taxonomy_id, taxonomy, name, slug, description, parent }) => [
    label('terms', term_id),
    {
      name,
      slug,
      description,
      parent: label('terms', parent),
      meta: metaOf(term_id),
      ...(taxonomy === 'nav_menu' && { items: describeMenu(tables, term_taxonomy_id) }),
    },
  ]);
}

/** A menu item has no identity but its place, so its slug, date and author are left out and its parent is implied. */
function describeMenu(tables: SiteTables, termTaxonomyId: string): unknown[] {
  const ids = new Set(
    tables.relationships.filter((row) => row.term_taxonomy_id === termTaxonomyId).map((row) => row.object_id),
  );
  const metaOf = metaReader(tables.postMeta.filter((row) => ids.has(row.owner)));
  const items = tables.posts.filter((post) => ids.has(post.ID)).sort((a, b) => +a.menu_order - +b.menu_order);
  const children = groupBy(items, ({ ID }) => {
    const parent = String(metaOf(ID)._menu_item_menu_item_parent?.[0]);
    return ids.has(parent) ? parent : '0';
  });

  const below = (parent: string): unknown[] =>
    (children.get(parent) ?? []).map((item) => {
      const { _menu_item_menu_item_parent, ...meta } = metaOf(item.ID);
      if (meta._menu_item_object_id?.[0] === item.ID) meta._menu_item_object_id = ['itself'];
      return { ...columns(item, (name) => MENU_ITEM_COLUMNS.includes(name)), meta, children: below(item.ID) };
    });
  return below('0');
}

function columns(post: PostRow, wanted: (name: string) => boolean): Record<string, string> {
  return Object.fromEntries(Object.entries(post).filter(([name]) => wanted(name)));
}

/** Each key's rows keep their order and repeats. WordPress gives the order between keys no meaning. */
function metaReader(rows: MetaRow[]): (owner: string) => Record<string, unknown[]> {
  const stable = rows.filter(({ key }) => !UNSTABLE_META.some((pattern) => pattern.test(key)));
  const byOwner = groupBy(stable, (row) => row.owner);
  return (owner) => {
    const byKey = groupBy(byOwner.get(owner) ?? [], (row) => row.key);
    return Object.fromEntries([...byKey].map(([key, repeats]) => [key, repeats.map((row) => row.value)]));
  };
}
