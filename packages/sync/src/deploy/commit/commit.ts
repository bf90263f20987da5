import { pathOf, referenceAt } from '@galley/content';
import { GalleyError } from '@galley/errors';
import type { Person } from '@galley/repository';
import { z } from 'zod';
import { Branch } from '../../branch/branch.ts';
import { describeChanges, itemChange } from '../../branch/changes.ts';
import { lastEditors, withSiteTrailer } from '../../branch/history/editors.ts';
import { MergeAttempt } from '../../branch/merge/attempt.ts';
import type { MergedItems } from '../../branch/merge/items.ts';
import { warnOfNewSlug } from '../../branch/merge/keep-both.ts';
import { readItemIfValid } from '../../branch/snapshot.ts';
import { warning } from '../../messages/warnings.ts';
import { counted } from '../../messages/wording.ts';
import type { OperationContext } from '../../operations/context.ts';
import { Comparison } from '../../site/compare/comparison.ts';
import { type IndexUpdate, indexUpdateFor, updateIndex } from '../../site/compare/index-upkeep.ts';
import type { ItemState } from '../../site/compare/item-state.ts';
import { pullOnlyError } from '../../site/connection/direction.ts';
import { trailersForPlugins } from '../../site/plugins/record.ts';
import type { Editor } from '../../state/merges.ts';
import { getSite, type Site } from '../../state/sites.ts';
import { jsonBlobOf, type Version } from '../../state/version.ts';
import { mergeEdits } from './edits.ts';
import { rekeyLiveObjects } from './keep-both.ts';
import { describeCommit } from './message.ts';

export interface CommitOptions {
  site: string;
  message?: string | undefined;
  only?: string[] | undefined;
  /** If it is not whoever runs the commit. */
  author?: Person | undefined;
}

export const commitResult = z
  .object({
    site: z.string(),
    branch: z.string(),
    commit: z.string().nullable().describe('Null if there was nothing to commit.'),
    message: z.string().nullable(),
    changes: z.array(itemChange),
    warnings: z.array(warning),
  })
  .meta({ id: 'CommitResult' });
export type CommitResult = z.infer<typeof commitResult>;

/** `apart` are items of the branch that the site has unrelated namesakes of, which keep their slugs. */
export async function commit(
  context: OperationContext,
  options: CommitOptions,
  continuing = false,
  apart: string[] = [],
): Promise<CommitResult> {
  const site = await getSite(context.installation, options.site);
  refusePullOnly(site);
  const { message: given, only, author } = options;
  const request = { kind: 'commit' as const, site: site.name, message: given, only, author };
  const attempt = await MergeAttempt.start(await Branch.open(context, site), request, continuing);
  attempt.ledger.apart = [];
  for (const reference of apart) attempt.ledger.assume(pathOf(reference), ':slug', { take: 'ours' });
  const comparison = await Comparison.of(context, site, { keepBlobs: !only, plugins: true });
  const { branch } = comparison;
  const before = branch.snapshot;

  const { chosen, edits, merged } = await mergeEdits(comparison, { only, ledger: attempt.ledger });
  await attempt.stopAtConflicts(async (paths) => ({
    ours: await liveEditors(comparison, paths),
    theirs: lastEditors(branch.repository, branch.head, paths),
  }));

  if (attempt.ledger.apart.length > 0) {
    const keys = await rekeyLiveObjects(comparison, attempt.ledger.apart);
    return commit(context, { ...options, only: only && [...only, ...keys.values()] }, true, [...apart, ...keys.keys()]);
  }
  for (const reference of apart.filter((reference) => merged.adjusted.has(reference)))
    warnOfNewSlug(context, reference, readItemIfValid(branch, reference, merged.versions.get(reference))?.slug);

  context.progress('Committing', 0);
  const files = before.changesFor(merged.versions);
  const message = files.size > 0 ? given?.trim() || describeCommit(before, merged.versions) : null;
  const id =
    message === null ? null : await branch.commit(files, withOrigin(message, comparison, merged), undefined, author);
  await attempt.finish();
  await updateIndex(
    comparison,
    edits.map((item) => indexUpdate(comparison, item, merged)),
  );

  const changes = id ? describeChanges(before.items, branch.snapshot.items) : [];
  const result = {
    site: site.name,
    branch: site.branch,
    commit: id,
    message,
    changes,
    warnings: context.warnings.list(),
  };
  refuseProblems(chosen, result);
  return result;
}

/** A commit message with the trailers that name the site and its plugins. */
export function withOrigin(
  message: string,
  { connection, branch }: Comparison,
  { versions }: Pick<MergedItems, 'versions'>,
): string {
  const plugins = trailersForPlugins(connection, branch, versions);
  return [withSiteTrailer(message, connection.site.name), ...plugins].join('\n');
}

function refusePullOnly({ name, mode }: Site): void {
  if (mode !== 'pull_only') return;
  throw pullOnlyError({ name });
}

function indexUpdate(
  { branch, indexStamp }: Comparison,
  item: ItemState,
  { versions, adjusted }: MergedItems,
): IndexUpdate {
  const { reference, live, status, base } = item;
  const committed: Version | undefined = versions.get(reference);
  const applied = status === 'both' || adjusted.has(reference) ? live : committed;
  const { unresolved, inherited } = (live !== committed && base) || {};
  const text = live === undefined || live === committed ? '' : branch.draft.readBlob(jsonBlobOf(live)).toString();
  return indexUpdateFor(
    item,
    { applied, exported: live, ...indexStamp, unresolved, inherited, secrets: base?.secrets },
    text,
  );
}

async function liveEditors({ items, connection }: Comparison, paths: string[]): Promise<(path: string) => Editor> {
  const postAt = (path: string) => {
    const item = items.get(referenceAt(path) ?? '');
    return item?.section.kind === 'post' && item.object ? Number(item.object.id) : 0;
  };
  const edits = await connection.bridge.lastEdits([...new Set(paths.map(postAt))].filter(Boolean).slice(0, 500));
  const site = connection.site.name;
  return (path) => {
    const [, time, login] = edits.find(([id]) => id === postAt(path)) ?? [];
    return { name: login ?? site, site, time: new Date(time ?? Date.now()).toISOString() };
  };
}

export function refuseProblems(chosen: ItemState[], result: Pick<CommitResult, 'site' | 'changes'>): void {
  const failed = chosen.flatMap(({ reference, problem }) => (problem ? { path: pathOf(reference), problem } : []));
  const first = failed[0]?.problem;
  if (!first) return;
  const lines = failed.slice(0, 10).map(({ problem }) => `\n  ${problem.message}`);
  throw new GalleyError({
    code: first.code,
    message: `${result.site}: ${counted(failed.length, 'item')} could not be committed, and ${result.changes.length} could.${lines.join('')}`,
    hint: first.guidance,
    details: { ...result, failed: failed.map(({ path, problem }) => ({ path, message: problem.message })) },
  });
}
