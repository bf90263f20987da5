import { type Item, printItem } from '@galley/content';
import { blobId } from '@galley/repository';
import { readItemIfValid } from '../../branch/snapshot.ts';
import { mediaBlobOf, versionOf } from '../../state/version.ts';
import type { Comparison } from './comparison.ts';
import { withoutDisabledParts } from './disabled-parts.ts';
import type { ItemState } from './item-state.ts';
import { keepBaseBlobs } from './live-blobs.ts';

/** Whether a post was scheduled for a time that has come. */
export const isPublishDue = ({ status, dateGmt }: Item): boolean =>
  status === 'future' && Date.parse(`${String(dateGmt).replace(' ', 'T')}Z`) <= Date.now() + CLOCK_SKEW;

const CLOCK_SKEW = 5 * 60_000;

/**
 * Exports change with nobody's edit: a domain is turned off, a meta key turns out to be a counter, cron publishes a
 * scheduled post. Each such item gets the base that an apply would leave it with now.
 */
export async function discountNonEdits(comparison: Comparison): Promise<void> {
  const { branch, lookup, items } = comparison;
  const isBased = ({ base }: ItemState) => (base?.exported ?? base?.applied) !== undefined;
  const differing = [...items.values()].filter(
    (item) =>
      item.read &&
      !item.problem &&
      item.live !== item.branch &&
      (isBased(item) ? item.live !== item.base?.exported : item.branch !== undefined),
  );
  const bases = await keepBaseBlobs(comparison, differing);
  for (const state of differing) {
    const { reference, read } = state;
    const base = isBased(state) ? state.base : undefined;
    const version = base ? base.exported && bases.get(reference) : state.branch;
    const stored = readItemIfValid(branch, reference, version);
    if (!stored) continue;
    const { item: carried, markers } = withoutDisabledParts(stored, lookup);
    const uncounted = lookup.local.withInitialOf(
      reference,
      lookup.local.withoutOwnMeta(reference, carried),
      lookup.committed,
    );
    const item = read?.isPublished && isPublishDue(stored) ? { ...uncounted, status: 'publish' } : uncounted;
    if (item === stored) continue;

    const text = printItem(reference, item);
    const exported = versionOf(blobId(text), mediaBlobOf(version));
    if (!base && exported !== state.live) continue;
    const lacking = [...new Set([...(base?.unresolved ?? []), ...markers])];
    state.text = text;
    state.base = {
      ...(base ?? { applied: state.branch, ...comparison.indexStamp }),
      exported,
      unresolved: lacking.length > 0 ? lacking : undefined,
    };
  }
}
