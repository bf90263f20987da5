import { z } from 'zod';
import type { Exporter } from '../exporter.ts';
import { MAX_DEPTH, tooDeep } from '../limits.ts';
import { type Codec, inSchemaOrder, sortedByKey } from './codec.ts';
import { exportMenuEntry, importMenuEntry, type MenuEntry, type MenuEntryRows, menuEntry } from './menu-entry.ts';
import { type TermRows, termCodec, termFields } from './term.ts';

export interface MenuRows extends TermRows {
  autoAdd: boolean;
  /** In WordPress's order. */
  entries: MenuEntryRows[];
}

const schema = z.strictObject({
  ...termFields,
  autoAdd: z.boolean().optional().describe('Whether new top-level pages join the menu.'),
  items: z.array(menuEntry),
});
export type Menu = z.infer<typeof schema>;

function tidyEntries(entries: MenuEntry[] = []): MenuEntry[] {
  return entries.map((entry) =>
    inSchemaOrder(menuEntry, { ...entry, meta: sortedByKey(entry.meta), children: tidyEntries(entry.children) }),
  );
}

interface Placed {
  entry: MenuEntry;
  parent: MenuEntry | undefined;
}

function flatten(entries: MenuEntry[] = [], parent?: MenuEntry, depth = 0): Placed[] {
  if (depth > MAX_DEPTH) throw tooDeep('The menu');
  return entries.flatMap((entry) => [{ entry, parent }, ...flatten(entry.children, entry, depth + 1)]);
}

function toTree(rows: MenuEntryRows[], exporter: Exporter): MenuEntry[] {
  const entries = rows.map((entry): MenuEntry => ({ ...exportMenuEntry(entry, exporter), children: [] }));
  const parents = rows.map(({ parent }) => parent);
  const top: MenuEntry[] = [];
  for (const [index, entry] of entries.entries()) {
    if (parents[index] === -1 || isOwnAncestor(index, parents)) {
      exporter.notice('orphan_menu_entry', 'An entry whose parent is missing moves to the top level.');
      parents[index] = null;
    }
    (entries[parents[index] ?? -1]?.children ?? top).push(entry);
  }
  if (flatten(top).some(({ entry }, index) => entry !== entries[index])) {
    for (const [index, entry] of entries.entries()) entry.position = index + 1;
  }
  return top;
}

function isOwnAncestor(index: number, parents: (number | null)[]): boolean {
  let at = parents[index];
  for (let steps = 0; at != null && at !== index && steps < parents.length; steps++) at = parents[at];
  return at === index;
}

/** Positions count only while every entry has one and they agree with the order of siblings, which an edit may end. */
function inSiteOrder(items: MenuEntry[]): Placed[] {
  const placed = flatten(items);
  const ascending = (siblings: MenuEntry[] = []) =>
    siblings.every(({ position = 0 }, index) => position > (siblings[index - 1]?.position ?? 0));
  if (!ascending(items) || !placed.every(({ entry }) => ascending(entry.children))) return placed;
  return placed.sort((a, b) => (a.entry.position ?? 0) - (b.entry.position ?? 0));
}

export const menuCodec: Codec<MenuRows, Menu> = {
  name: 'menu',
  schema,
  tidy: (menu) => inSchemaOrder(schema, { ...menu, meta: sortedByKey(menu.meta), items: tidyEntries(menu.items) }),

  export: (rows, exporter, type) => ({
    ...termCodec.export(rows, exporter, type),
    autoAdd: rows.autoAdd,
    items: toTree(rows.entries, exporter),
  }),

  import(menu, importer, type) {
    const placed = inSiteOrder(menu.items);
    const places = new Map<MenuEntry | undefined, number>(placed.map(({ entry }, index) => [entry, index]));
    return {
      ...termCodec.import(menu, importer, type),
      autoAdd: menu.autoAdd ?? false,
      entries: placed.map(({ entry, parent }) => importMenuEntry(entry, places.get(parent) ?? null, importer)),
    };
  },
};
