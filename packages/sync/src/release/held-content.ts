import type { Changes, Oid } from '@galley/repository';
import { Branch } from '../branch/branch.ts';
import { runMerge } from '../branch/merge/merge.ts';
import { Snapshot } from '../branch/snapshot.ts';
import type { OperationContext } from '../operations/context.ts';
import { Comparison } from '../site/compare/comparison.ts';
import { indexUpdateFor, updateIndex } from '../site/compare/index-upkeep.ts';
import { type HeldContent, type HeldRelease, heldReleases, saveRelease } from '../state/releases.ts';
import { jsonBlobOf, mediaBlobOf, type Version } from '../state/version.ts';
import { BranchPair } from './across-branches.ts';
import type { Route } from './route.ts';

const refOf = (id: number): string => `refs/galley/releases/${id}`;
const trailerOf = (id: number): string => `Galley-Release: ${id}`;

/** A commit on no branch whose difference from its parent is the release. */
export async function commitHeld(branch: Branch, { head, items, commitMessage, author }: HeldContent): Promise<Oid> {
  const { draft } = branch;
  const atHand = (version: Version | undefined) => {
    const media = mediaBlobOf(version);
    return version && media && !draft.media.has(media) ? jsonBlobOf(version) : version;
  };
  const add = async (parent: Oid | undefined, side: 'base' | 'version', message: string) => {
    const versions = new Map(Object.entries(items).map(([reference, item]) => [reference, atHand(item[side])]));
    const changes: Changes = new Snapshot(branch, parent).changesFor(versions);
    const commit = draft.addCommit({ parents: parent ? [parent] : [], base: parent, changes, message, author });
    await draft.save();
    return commit;
  };
  return add(await add(head, 'base', 'Before the release'), 'version', commitMessage);
}

/** Keeps a release's commit from Git's garbage collection. With no commit, it lets go of it. */
export async function keepCommit(
  { repository }: Pick<Branch, 'repository'>,
  id: number,
  commit: Oid | undefined,
): Promise<void> {
  const kept = await repository.readRef(refOf(id));
  if (kept !== commit) await repository.updateRef(refOf(id), commit, kept);
}

/** A new item's key comes from its slug, which may change before the release ships. An index row fixes it. */
export async function fixKeys(source: Comparison, references: string[]): Promise<void> {
  const unindexed = references.flatMap((reference) => {
    const item = source.items.get(reference);
    return item?.object && !item.base && item.branch === undefined ? item : [];
  });
  await updateIndex(
    source,
    unindexed.map((item) => indexUpdateFor(item, source.indexStamp, '')),
  );
}

/** Brings a release's content onto the target's branch, unless an earlier try has. */
export async function mergeHeld(context: OperationContext, route: Route, release: HeldRelease): Promise<void> {
  const { id, held, message } = release;
  const entries = Object.entries(held.items);
  if (entries.length === 0) return;
  if (!route.sharesBranch) {
    const versions = new Map(entries.map(([reference, { version }]) => [reference, version]));
    return (await BranchPair.open(context, route)).mergeSome(versions, message, held.author);
  }

  const branch = await Branch.open(context, route.target);
  const { repository, head } = branch;
  const since = head ? repository.beyond([head], held.head ? [held.head] : []) : [];
  if (!since.some((commit) => repository.readCommit(commit).message.split('\n').includes(trailerOf(id)))) {
    const commit = await commitHeld(branch, held);
    await keepCommit(branch, id, commit);
    const request = { commit, message: `${held.commitMessage}\n${trailerOf(id)}`, author: held.author };
    await runMerge(branch, { kind: 'pick', ...request }, false);
  }
  await rebaseLater(context, release);
  await recordOnSource(context, route, held).catch((error) => {
    context.caller.signal?.throwIfAborted();
    const outcome = 'Its later edits to these items may show as conflicts.';
    context.warnings.add(
      'source_not_told',
      `${route.source.name} could not be told what shipped: ${error.message} ${outcome}`,
    );
  });
}

/** A later release of the same item was chosen with this one's edit in it, and now starts from there. */
async function rebaseLater({ db }: OperationContext, { id, repo, from, held }: HeldRelease): Promise<void> {
  for (const later of await heldReleases(db, repo)) {
    if (later.id <= id || later.from !== from) continue;
    for (const [reference, { version, exported }] of Object.entries(held.items)) {
      const item = later.held.items[reference];
      if (item && item.exported === exported) Object.assign(item, { base: version, exported: version });
    }
    await saveRelease(db, later);
  }
}

/** Does to the source's index what a commit would have done then, so that only its later edits are uncommitted. */
async function recordOnSource(context: OperationContext, route: Route, held: HeldContent): Promise<void> {
  const source = await Comparison.of(context, route.source);
  const updates = Object.entries(held.items).flatMap(([reference, { version, exported }]) => {
    const item = source.items.get(reference);
    if (!item || item.base?.exported !== exported) return [];
    const text = version && version !== item.branch ? source.branch.draft.readBlob(jsonBlobOf(version)).toString() : '';
    const state = { applied: version, exported: version, ...source.indexStamp, secrets: item.base?.secrets };
    return indexUpdateFor(item, { ...state, stale: true }, text);
  });
  await updateIndex(source, updates);
}
