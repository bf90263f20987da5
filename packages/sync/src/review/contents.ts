import { type Domain, domainOf } from '@galley/content';
import { z } from 'zod';
import type { Branch } from '../branch/branch.ts';
import { labelOf } from './domain-label.ts';

export const contents = z.object({
  domains: z.array(z.object({ id: z.string(), label: z.string(), count: z.int() })),
});

/** The domains that have items on a branch. */
export function contentsOf({ snapshot }: Branch): z.infer<typeof contents> {
  const found = new Map<string, z.infer<typeof contents>['domains'][number]>();
  for (const reference of snapshot.items.keys()) {
    const domain = domainOf(reference) as Domain;
    found.set(domain.id, { id: domain.id, label: labelOf(domain), count: (found.get(domain.id)?.count ?? 0) + 1 });
  }
  return { domains: [...found.values()].sort((a, b) => a.label.localeCompare(b.label, 'en')) };
}
