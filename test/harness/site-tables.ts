import type { TestSite } from './site.ts';

export type IdTable = 'posts' | 'terms' | 'term_taxonomy' | 'users';

export interface PostRow extends Record<string, string> {
  ID: string;
  post_type: string;
  post_name: string;
  post_title: string;
  post_parent: string;
  post_author: string;
  menu_order: string;
}

export interface TermRow {
  term_id: string;
  term_taxonomy_id: string;
  taxonomy: string;
  name: string;
  slug: string;
  description: string;
  parent: string;
}

export interface MetaRow {
  owner: string;
  key: string;
  value: unknown;
}

/** A site's rows as they are stored, in the order of their IDs. */
export interface SiteTables {
  firstIds: Partial<Record<IdTable, number>>;
  posts: PostRow[];
  postMeta: MetaRow[];
  terms: TermRow[];
  termMeta: MetaRow[];
  relationships: { object_id: string; term_taxonomy_id: string }[];
  users: { ID: string; user_login: string }[];
  files: Record<string, string | null>;
  sticky: string[];
  menuLocations: Record<string, string>;
  settings: Record<string, string>;
}

export function readTables(site: TestSite): Promise<SiteTables> {
  return site.php("require TEST_SITE_HARNESS . '/read-tables.php'; return TestSite\\read_tables();");
}

export function groupBy<T>(rows: T[], keyOf: (row: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const row of rows) {
    const key = keyOf(row);
    const group = groups.get(key);
    if (group) group.push(row);
    else groups.set(key, [row]);
  }
  return groups;
}
