import { domainOf, pathOf } from '@galley/content';
import { z } from 'zod';
import { type Change, changeBetween, type Version } from '../state/version.ts';

export const itemChange = z
  .object({ path: z.string(), domain: z.string(), key: z.string(), change: z.enum(['added', 'modified', 'removed']) })
  .meta({ id: 'ItemChange' });

export type ItemChange = z.infer<typeof itemChange>;

export function describeChange(reference: string, change: Change): ItemChange {
  const domain = domainOf(reference);
  return {
    path: pathOf(reference),
    domain: domain?.id ?? '',
    key: reference.slice((domain?.folder.length ?? 0) + 1),
    change,
  };
}

/** How items differ between two sets of versions, in the order of their paths. */
export function describeChanges(before: Map<string, Version>, after: Map<string, Version>): ItemChange[] {
  return changedReferences(before, after).map((reference) =>
    describeChange(reference, changeBetween(before.get(reference), after.get(reference))),
  );
}

export function changedReferences(before: Map<string, Version>, after: Map<string, Version>): string[] {
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((reference) => before.get(reference) !== after.get(reference))
    .sort();
}
