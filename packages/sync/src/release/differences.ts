import { randomUUID } from 'node:crypto';
import { domainOf, referenceAt } from '@galley/content';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { Branch } from '../branch/branch.ts';
import { warning } from '../messages/warnings.ts';
import type { OperationContext } from '../operations/context.ts';
import { committedSide, liveSide } from '../review/diff-side.ts';
import { labelOf } from '../review/domain-label.ts';
import { type ItemReview, reviewBetween } from '../review/item.ts';
import { copyOf, type LiveChanges, sizeOf } from '../review/live-copy.ts';
import { keepLiveBlobs } from '../site/compare/live-blobs.ts';
import { domainsIn } from '../site/connection/availability.ts';
import type { Installation } from '../state/installation.ts';
import { releaseItem } from '../state/releases.ts';
import { readClock } from './deploy.ts';
import { holdFinder } from './hold.ts';
import { deployPlan, type Preview, previewDeploy } from './preview.ts';
import { routeBetween } from './route.ts';

export const differences = deployPlan.extend({
  id: z.string().describe('To look at its items with.'),
  changes: z.array(z.object({ ...releaseItem.shape, domainLabel: z.string() })),
  clock: z
    .object({ zone: z.string(), time: z.string() })
    .describe("The target's time zone, and the time there now or when it is due."),
  warnings: z.array(warning),
});

interface Sites {
  from: string;
  to: string;
}

/** The items that differ, as the target has them and as it would. */
interface Sides {
  before: LiveChanges;
  after: LiveChanges;
}

const KEPT = { maxSize: 256 * 2 ** 20, ttl: 30 * 60_000 };
const kept = new WeakMap<Installation, LRUCache<string, Sides>>();

function keptBy({ whole }: Installation): LRUCache<string, Sides> {
  const sizeCalculation = ({ before, after }: Sides) => sizeOf(before) + sizeOf(after);
  const cache = kept.get(whole) ?? new LRUCache({ ...KEPT, sizeCalculation });
  kept.set(whole, cache);
  return cache;
}

const keyOf = ({ from, to }: Sites, id: string): string => `${from} ${to} ${id}`;

/** A deploy's dry run for a screen: it takes no turn, is not logged, and remembers each item's two sides. */
export async function listDifferences(
  context: OperationContext,
  options: Sites & { only?: string[] | undefined; at?: string | undefined; force?: boolean | undefined },
): Promise<z.infer<typeof differences>> {
  const { only, force = false } = options;
  const route = await routeBetween(context, options);
  const { at, clock } = await readClock(context, route.target, options.at);
  const holdsFor = await holdFinder(context, route, at);
  const preview = await previewDeploy(context, route, { only, force, holdsFor, withMedia: false });
  const id = randomUUID();
  keptBy(context.installation).set(keyOf(options, id), await sidesOf(preview));

  // A file's path gives a custom type only by its name.
  const labels = new Map(domainsIn(preview.source.connection).map((domain) => [domain.id, labelOf(domain)]));
  const changes = preview.plan.changes.map((change) => {
    const domain = domainOf(referenceAt(change.path) ?? '');
    return { ...change, domainLabel: labels.get(change.domain) ?? (domain ? labelOf(domain) : change.domain) };
  });
  return { ...preview.plan, id, changes, clock, warnings: context.warnings.list() };
}

/** Where the sites clash there is no result yet, so the source's version stands in for it. */
async function sidesOf({ plan, source, target }: Preview): Promise<Sides> {
  const references = plan.changes.flatMap(({ path }) => referenceAt(path) ?? []);
  const disputed = new Set(plan.conflicts.flatMap(({ path }) => referenceAt(path) ?? []));
  await keepLiveBlobs(
    target,
    references.flatMap((reference) => target.items.get(reference) ?? []),
    false,
  );
  await keepLiveBlobs(
    source,
    [...disputed].flatMap((reference) => source.items.get(reference) ?? []),
    false,
  );
  const { draft, snapshot } = target.branch;
  const result = (reference: string) =>
    disputed.has(reference) ? source.items.get(reference)?.live : snapshot.items.get(reference);
  return {
    before: copyOf(
      draft,
      references.map((reference) => [reference, target.items.get(reference)?.live]),
    ),
    after: copyOf(
      draft,
      references.map((reference) => [reference, result(reference)]),
    ),
  };
}

/** One item of such a list. If this process does not have the list, it compares the sites again. */
export async function reviewDifference(
  context: OperationContext,
  { id, path, ...sites }: Sites & { id: string; path: string },
): Promise<ItemReview> {
  const route = await routeBetween(context, sites);
  const cache = keptBy(context.installation);
  let sides = cache.get(keyOf(sites, id));
  if (!sides) {
    const holdsFor = await holdFinder(context, route, undefined);
    sides = await sidesOf(
      await previewDeploy(context, route, { only: undefined, force: false, holdsFor, withMedia: false }),
    );
    cache.set(keyOf(sites, id), sides);
  }
  const branch = await Branch.open(context, route.target);
  const rest = committedSide(branch.snapshot);
  return reviewBetween(branch, path, liveSide(sides.before, rest), liveSide(sides.after, rest));
}
