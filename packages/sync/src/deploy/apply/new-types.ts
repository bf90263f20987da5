import { domainOf, type Section, sectionOf } from '@galley/content';
import type { Comparison } from '../../site/compare/comparison.ts';
import { definitionsOn } from '../../site/compare/defined-types.ts';
import { isUnapplied } from '../../site/compare/item-state.ts';
import { isAvailable } from '../../site/connection/availability.ts';

/** The branch's items whose post type, taxonomy or table the site lacks until an unapplied item brings it, each with that item. */
export function itemsOfNewTypes(comparison: Comparison): Map<string, string> {
  const { branch, connection, items } = comparison;
  const tables = comingTables(comparison);
  const coming = new Map(
    [...definitionsOn(branch.snapshot, connection)].filter(([id, reference]) => {
      const [domain, definition] = [connection.profiles.domain(id), items.get(reference)];
      return domain && !isAvailable(domain, connection.info) && definition && isUnapplied(definition);
    }),
  );
  const waiting = new Map<string, string>();
  for (const reference of coming.size + tables.size > 0 ? branch.snapshot.items.keys() : []) {
    const definition = coming.get(domainOf(reference)?.id ?? '') ?? tables.get(sectionOf(reference));
    if (definition && !connection.local.ignores(reference)) waiting.set(reference, definition);
  }
  return waiting;
}

/** The sections whose tables a plugin makes once an unapplied option is written, each with that option. */
function comingTables({ connection, items }: Comparison): Map<Section | undefined, string> {
  const coming = new Map<Section | undefined, string>();
  for (const { plugin, sections } of connection.domains) {
    const options = sections.find(({ kind }) => kind === 'option');
    for (const { table, option } of plugin?.optionalTables ?? []) {
      const section = sections.find(({ kind, type }) => kind === 'table' && type === table);
      const item = options && items.get(`${options.folder}/${options.keyOf({ slug: option })}`);
      if (section && !connection.sections.has(section) && item && isUnapplied(item))
        coming.set(section, item.reference);
    }
  }
  return coming;
}
