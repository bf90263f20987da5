import { type Meaning, type NamedThings, sectionFor } from '@galley/content';
import type { Connection } from '../connection/connection.ts';

const LOOK_UP_BATCH = 5000;

/** Asks a site what these numbers name there. With none, it asks nothing. */
export async function namedThings(connection: Connection, numbers: Iterable<number>): Promise<NamedThings> {
  const ids = [...new Set(numbers)];
  const byId = new Map<number, Meaning[]>();
  const add = (id: number, meaning: Meaning) => byId.set(id, [...(byId.get(id) ?? []), meaning]);
  let tables: string[] = [];
  for (let start = 0; start < ids.length; start += LOOK_UP_BATCH) {
    const some = ids.slice(start, start + LOOK_UP_BATCH);
    const found = await connection.bridge.lookUp({ posts: some, terms: some, users: some, describe: true });
    const [postTitles, termTitles] = [new Map(found.titles?.posts), new Map(found.titles?.terms)];
    for (const [id, type] of found.posts)
      add(id, { to: 'post', type, title: isContent(connection, type) ? postTitles.get(id) : undefined });
    for (const [id, type] of found.terms) {
      const isShown = type === 'nav_menu' || connection.info.taxonomies.some((one) => one.name === type && one.public);
      add(id, { to: 'term', type, title: isShown ? termTitles.get(id) : undefined });
    }
    for (const [id] of found.users) add(id, { to: 'user', type: 'user' });
    tables = found.tables ?? [];
  }
  return { byId, tables };
}

/** The title of an order or of a form's entry may be a visitor's name, which does not belong in a log. */
function isContent({ info, profiles, sections }: Connection, type: string): boolean {
  const section = sectionFor('post', type);
  const isManaged = section && [...sections].some(({ folder }) => folder === section.folder);
  return !profiles.holdsRecords(type) && Boolean(isManaged || info.postTypes.find(({ name }) => name === type)?.public);
}

const NOUNS = new Map([
  ['nav_menu', 'menu'],
  ['post_tag', 'tag'],
  ['nav_menu_item', 'menu entry'],
]);

/** What follows the number in a sentence: `is the page "Imprint"`. */
export function describeMeaning({ to, type, title }: Meaning): string {
  if (to.startsWith('table:')) return `may be a row of the table ${type}`;
  const noun = NOUNS.get(type) ?? type;
  return title ? `is the ${noun} ${JSON.stringify(title)}` : `is ${/^[aeio]/.test(noun) ? 'an' : 'a'} ${noun}`;
}
