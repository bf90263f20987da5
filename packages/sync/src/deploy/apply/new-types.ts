import { domainOf } from '@galley/content';
import type { Comparison } from '../../site/compare/comparison.ts';
import { definitionsOn } from '../../site/compare/defined-types.ts';
import { isUnapplied } from '../../site/compare/item-state.ts';
import { isAvailable } from '../../site/connection/availability.ts';

/** The branch's items whose post type or taxonomy the site lacks until an unapplied item defines it, each with that item. */
export function itemsOfNewTypes({ branch, connection, items }: Comparison): Map<string, string> {
  const coming = new Map(
    [...definitionsOn(branch.snapshot, connection)].filter(([id, reference]) => {
      const [domain, definition] = [connection.profiles.domain(id), items.get(reference)];
      return domain && !isAvailable(domain, connection.info) && definition && isUnapplied(definition);
    }),
  );
  const waiting = new Map<string, string>();
  for (const reference of coming.size > 0 ? branch.snapshot.items.keys() : []) {
    const definition = coming.get(domainOf(reference)?.id ?? '');
    if (definition && !connection.local.ignores(reference)) waiting.set(reference, definition);
  }
  return waiting;
}
