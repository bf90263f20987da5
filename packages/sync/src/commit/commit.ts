import { pathOf, referenceAt } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { z } from 'zod';
import { Branch } from '../branch/branch.ts';
import { readItemIfValid } from '../branch/snapshot.ts';
import { jsonOf, type Version } from '../branch/version.ts';
import { lastEditors, withSiteTrailer } from '../history/editors.ts';
import { Attempt } from '../merge/attempt.ts';
import { type ItemTriple, type MergedItems, mergeItems } from '../merge/items.ts';
import { keyLiveApart, warnOfNewSlug } from '../merge/keeping-both.ts';
import { Comparison } from '../site/compare.ts';
import { pullOnlyError } from '../site/direction.ts';
import { recordInStep, type Update, updateFor } from '../site/index-upkeep.ts';
import { describeChanges, type ItemState, itemChange } from '../site/item-state.ts';
import { keepBaseBlobs, keepLiveBlobs } from '../site/live-blobs.ts';
import type { Editor } from '../state/merges.ts';
import { getSite, type Site } from '../state/sites.ts';
import { warning } from '../warnings.ts';
import { counted } from '../wording.ts';
import type { Work } from '../work.ts';
import { choose } from './choice.ts';
import { describeCommit } from './message.ts';

export interface CommitOptions {
  site: string;
  message?: string | undefined;
  only?: string[] | undefined;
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
  work: Work,
  options: CommitOptions,
  continuing = false,
  apart: string[] = [],
): Promise<CommitResult> {
  const site = await getSite(work.installation, options.site);
  refusePullOnly(site);
  const request = { kind: 'commit' as const, site: site.name, message: options.message, only: options.only };
  const attempt = await Attempt.start(await Branch.open(work, site), request, continuing);
  attempt.ledger.apart = [];
  for (const reference of apart) attempt.ledger.assume(pathOf(reference), ':slug', { take: 'ours' });
  const comparison = await Comparison.of(work, site, { keepBlobs: !options.only });
  const { branch } = comparison;
  const before = branch.snapshot;

  const chosen = choose(comparison, options.only);
  await keepLiveBlobs(comparison, chosen);
  const edits = chosen.filter(({ reference, problem }) => !problem && comparison.items.has(reference));
  const merged = mergeItems(await triplesFor(comparison, edits), before, attempt.ledger);
  await attempt.stopAtConflicts(async (paths) => ({
    ours: await liveEditors(comparison, paths),
    theirs: lastEditors(branch.repository, branch.head, paths),
  }));

  if (attempt.ledger.apart.length > 0) {
    const keys = await keyLiveApart(comparison, attempt.ledger.apart);
    const only = options.only && [...options.only, ...keys.values()];
    return commit(work, { ...options, only }, true, [...apart, ...keys.keys()]);
  }
  for (const reference of apart.filter((reference) => merged.adjusted.has(reference)))
    warnOfNewSlug(work, reference, readItemIfValid(branch, reference, merged.versions.get(reference))?.slug);

  work.progress('Committing', 0);
  const files = before.changesFor(merged.versions);
  const message = files.size > 0 ? options.message?.trim() || describeCommit(before, merged.versions) : null;
  const id = message === null ? null : await branch.commit(files, withSiteTrailer(message, site.name));
  await attempt.finish();
  await recordInStep(
    comparison,
    edits.map((item) => indexUpdate(comparison, item, merged)),
  );

  const changes = id ? describeChanges(before.items, branch.snapshot.items) : [];
  const result = { site: site.name, branch: site.branch, commit: id, message, changes, warnings: work.warnings.list() };
  refuseProblems(chosen, result);
  return result;
}

function refusePullOnly({ name, mode }: Site): void {
  if (mode !== 'pull_only') return;
  throw pullOnlyError({ name });
}

/** Unapplied items take part too, since an edit here may clash with them. */
async function triplesFor(comparison: Comparison, edits: ItemState[]): Promise<Map<string, ItemTriple>> {
  const isPlain = ({ status, base, live }: ItemState) =>
    status === 'uncommitted' && (!live || base?.exported === base?.applied);
  const unapplied =
    edits.length > 0 ? [...comparison.items.values()].filter(({ status }) => status === 'unapplied') : [];
  const bases = await keepBaseBlobs(comparison, [...edits.filter((item) => !isPlain(item)), ...unapplied]);
  const triples = new Map<string, ItemTriple>();
  for (const { reference, base, branch } of unapplied) {
    const applied =
      base?.applied && comparison.branch.draft.has(jsonOf(base.applied)) ? base.applied : bases.get(reference);
    triples.set(reference, { base: applied, ours: applied, theirs: branch });
  }
  for (const item of edits) {
    const base = isPlain(item) ? item.branch : bases.get(item.reference);
    triples.set(item.reference, {
      base,
      ours: item.live,
      theirs: item.branch,
      theirsIsUnedited: item.status === 'uncommitted',
    });
  }
  return triples;
}

function indexUpdate({ branch, stamp }: Comparison, item: ItemState, { versions, adjusted }: MergedItems): Update {
  const { reference, live, status, base } = item;
  const committed: Version | undefined = versions.get(reference);
  const applied = status === 'both' || adjusted.has(reference) ? live : committed;
  const { unresolved, inherited } = (live !== committed && base) || {};
  const text = live === undefined || live === committed ? '' : branch.draft.readBlob(jsonOf(live)).toString();
  return updateFor(item, { applied, exported: live, ...stamp, unresolved, inherited, secrets: base?.secrets }, text);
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

function refuseProblems(chosen: ItemState[], result: CommitResult): void {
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
