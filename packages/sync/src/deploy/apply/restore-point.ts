import { GalleyError } from '@galley/errors';
import type { Oid } from '@galley/repository';
import type { Branch } from '../../branch/branch.ts';
import { Snapshot } from '../../branch/snapshot.ts';
import type { Comparison } from '../../site/compare/comparison.ts';
import type { ItemState } from '../../site/compare/item-state.ts';
import { keepBaseBlobs, keepLiveBlobs } from '../../site/compare/live-blobs.ts';
import {
  deleteRestorePoint,
  insertRestorePoint,
  latestRestorePoint,
  olderRestorePoints,
  type RestorePoint,
} from '../../state/restore-points.ts';
import { jsonBlobOf } from '../../state/version.ts';
import type { Step } from './step.ts';

const POINTS_KEPT = 30;
const RESTORE = 'refs/galley/restore/';

/** Commits, on no branch, the live versions of items that are about to change. */
export async function keepLiveVersions(
  comparison: Comparison,
  items: ItemState[],
  message: string,
  parent?: Oid,
): Promise<Oid> {
  const { branch, context } = comparison;
  await keepLiveBlobs(comparison, items);
  const problem = items.find((item) => item.problem)?.problem;
  if (problem) throw new GalleyError({ ...problem.toJSON(), message: `${problem.message} Nothing was written.` });

  const changes = new Snapshot(branch, undefined).changesFor(
    new Map(items.map(({ reference, live }) => [reference, live])),
  );
  const edited = items.filter(({ base, live }) => base?.exported !== live);
  for (const version of (await keepBaseBlobs(comparison, edited)).values()) {
    if (version) changes.set(`bases/${jsonBlobOf(version)}`, jsonBlobOf(version));
  }
  const commit = branch.draft.addCommit({
    parents: parent ? [parent] : [],
    base: undefined,
    changes,
    message,
    author: context.caller.actor,
  });
  await branch.draft.save();
  await branch.repository.updateRef(RESTORE + commit, commit, await branch.repository.readRef(RESTORE + commit));
  return commit;
}

/** An apply that finishes an interrupted one extends its restore point, so that one rollback undoes both. */
export async function saveRestorePoint(
  comparison: Comparison,
  steps: Step[],
  bystanders: ItemState[],
  continues = false,
): Promise<RestorePoint> {
  const { context, branch, connection } = comparison;
  const { site } = connection;
  const latest = await latestRestorePoint(context.db, site);
  const planned = new Set(steps.map(({ item, version }) => `${item.reference} ${version}`));
  const isResumed =
    latest?.finished === false && latest.entries.some(({ reference, after }) => planned.has(`${reference} ${after}`));
  const unfinished = isResumed || continues ? latest : undefined;
  const message = `${site.name} before the apply of ${branch.head?.slice(0, 8)}`;
  const items = [...new Set([...steps.map(({ item }) => item), ...bystanders])];
  const commit = await keepLiveVersions(comparison, items, message, unfinished?.commit);

  const entries = new Map(unfinished?.entries.map((entry) => [entry.reference, entry]));
  for (const { item, version } of steps) {
    const earlier = entries.get(item.reference);
    const wasWritten = earlier && item.base?.applied === earlier.after && item.live === item.base?.exported;
    entries.set(item.reference, {
      ...(wasWritten ? earlier : { reference: item.reference, before: item.live, state: item.base }),
      after: version,
    });
  }
  for (const { reference, live, base } of bystanders) {
    if (!entries.has(reference)) entries.set(reference, { reference, before: live, state: base, bystander: true });
  }
  const point = await insertRestorePoint(context.db, site, commit, [...entries.values()]);
  if (unfinished) await dropRestorePoint(branch, unfinished.id, unfinished.commit);
  for (const { id, commit_id } of await olderRestorePoints(context.db, site, POINTS_KEPT))
    await dropRestorePoint(branch, id, commit_id);
  return point;
}

/** The apply that a restore point is from. */
export function describeRestorePoint({ repository }: Branch, { commit, createdAt }: RestorePoint) {
  const [, prefix] = / before the apply of ([0-9a-f]+)\s*$/.exec(repository.readCommit(commit).message) ?? [];
  const applied = (prefix && repository.resolveCommit(prefix)) || null;
  const subject = applied && (repository.readCommit(applied).message.split('\n')[0] ?? null);
  return { time: createdAt, commit: applied, subject };
}

export async function dropRestorePoint({ context, repository }: Branch, id: number, commit: Oid): Promise<void> {
  await deleteRestorePoint(context.db, id);
  if (await repository.readRef(RESTORE + commit)) await repository.updateRef(RESTORE + commit, undefined, commit);
}
