import { isSameButForSpelling } from '../../branch/respelling.ts';
import type { Comparison } from './comparison.ts';

/** Where the branch has only spelled an item anew since it was applied, the site has that version already. */
export function discountRespelledFiles({ items, branch }: Comparison): void {
  for (const item of items.values()) {
    const { reference, base, live } = item;
    if (!base || base.applied === item.branch || live === item.branch) continue;
    if (!isSameButForSpelling(branch, reference, base.applied, item.branch)) continue;
    const exported = base.exported === base.applied ? item.branch : base.exported;
    item.base = { ...base, applied: item.branch, exported };
    if (live === base.exported) item.live = exported;
  }
}
