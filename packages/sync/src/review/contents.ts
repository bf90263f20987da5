import { domainOf } from '@galley/content';
import { z } from 'zod';
import type { Branch } from '../branch/branch.ts';

export const contents = z.object({
  domains: z.array(z.object({ id: z.string(), label: z.string(), count: z.int() })),
});

/** The domains that have items on a branch. */
export function contentsOf({ snapshot }: Branch): z.infer<typeof contents> {
  const found = new Map<string, z.infer<typeof contents>['domains'][number]>();
  for (const reference of snapshot.items.keys()) {
    const { id, label = '' } = domainOf(reference) ?? {};
    if (id)
      found.set(id, {
        id,
        label: label.replace(/^./, (first) => first.toUpperCase()),
        count: (found.get(id)?.count ?? 0) + 1,
      });
  }
  return { domains: [...found.values()].sort((a, b) => a.label.localeCompare(b.label, 'en')) };
}
