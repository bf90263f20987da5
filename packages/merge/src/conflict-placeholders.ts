import type { Conflict } from './conflict.ts';

/**
 * What a virtual base holds where insertions conflicted. With nothing there, a side that dropped both insertions would
 * seem not to have decided anything. No side has these, so they never reach a result.
 */
export const CONFLICT_PLACEHOLDERS = { block: '<!-- wp:galley/unsettled /-->', line: '<!-- galley:unsettled -->' };

/** What stands for a conflict in a virtual base: a value that differs from every way to settle it. */
export function conflictPlaceholderFor({ kind, place, base, ours, theirs }: Conflict): unknown {
  if (kind !== 'insertion' || typeof (ours ?? theirs) !== 'string') return base;
  return /line\+?\d+$/.test(place) ? CONFLICT_PLACEHOLDERS.line : CONFLICT_PLACEHOLDERS.block;
}
