import { type Item, printItem } from '@galley/content';
import { blobId } from '@galley/repository';
import { readItemIfValid } from '../branch/snapshot.ts';
import { mediaOf, versionOf } from '../branch/version.ts';
import type { Comparison } from './compare.ts';
import type { ItemState } from './item-state.ts';
import { keepBaseBlobs } from './live-blobs.ts';
import { withoutUncarried } from './uncarried.ts';

/** Whether a post was scheduled for a time that has come. */
export const isDue = ({ status, dateGmt }: Item): boolean =>
  status === 'future' && Date.parse(`${String(dateGmt).replace(' ', 'T')}Z`) <= Date.now() + CLOCK_SKEW;

const CLOCK_SKEW = 5 * 60_000;

/**
 * Exports change with nobody's edit: a domain is turned off, a meta key turns out to be a counter, cron publishes a
 * scheduled post. Each such item gets the base that an apply would leave it with now.
 */
export async function excuseWhatNobodyEdited(comparison: Comparison): Promise<void> {
  const { branch, directory, items } = comparison;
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
    const { item: carried, markers } = withoutUncarried(stored, directory);
    const uncounted = directory.local.withInitialOf(
      reference,
      directory.local.withoutOwnMeta(reference, carried),
      directory.committed,
    );
    const item = read?.isPublished && isDue(stored) ? { ...uncounted, status: 'publish' } : uncounted;
    if (item === stored) continue;

    const text = printItem(reference, item);
    const exported = versionOf(blobId(text), mediaOf(version));
    if (!base && exported !== state.live) continue;
    const lacking = [...new Set([...(base?.unresolved ?? []), ...markers])];
    state.text = text;
    state.base = {
      ...(base ?? { applied: state.branch, ...comparison.stamp }),
      exported,
      unresolved: lacking.length > 0 ? lacking : undefined,
    };
  }
}
