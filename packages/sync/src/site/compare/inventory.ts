import { type Section, sectionOf } from '@galley/content';
import type { ListedObject } from '@galley/wordpress';
import type { SiteIndexRow } from '../../state/index-rows.ts';
import { type Connection, listSections } from '../connection/connection.ts';

export interface Inventory {
  index: SiteIndexRow[];
  listed: Map<Section, ListedObject[]>;
}

/**
 * Reads the index and the listing side by side. An object that another apply adds in between would have a row and not
 * be listed, as a deleted one has, so a section that seems to have lost something is listed again.
 */
export async function takeInventory(connection: Connection): Promise<Inventory> {
  const [index, listed] = await Promise.all([
    connection.bridge.readIndex(),
    listSections(connection, [...connection.sections]),
  ]);
  const ids = new Map([...listed].map(([section, objects]) => [section, new Set(objects.map(({ id }) => id))]));
  const doubted = new Set<Section>();
  for (const { key, id, state } of index) {
    const section = sectionOf(key) as Section;
    if (state.exported && id !== '' && ids.get(section)?.has(id) === false) doubted.add(section);
  }
  for (const [section, objects] of await listSections(connection, [...doubted])) listed.set(section, objects);
  return { index, listed };
}
