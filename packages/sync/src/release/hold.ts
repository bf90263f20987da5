import { referenceAt } from '@galley/content';
import { GalleyError, guidance } from '@galley/errors';
import type { Person } from '@galley/repository';
import { Branch } from '../branch/branch.ts';
import { commit, withOrigin } from '../deploy/commit/commit.ts';
import { type Holds, holdsOf } from '../deploy/holds.ts';
import { listOf } from '../messages/wording.ts';
import type { OperationContext } from '../operations/context.ts';
import { type HeldContent, type HeldRelease, heldReleases, type ReleaseItem, saveRelease } from '../state/releases.ts';
import type { Versions } from './across-branches.ts';
import { commitHeld, fixKeys, keepCommit } from './held-content.ts';
import { nameFor } from './items.ts';
import { type DeployPlan, previewDeploy } from './preview.ts';
import type { Route } from './route.ts';
import type { Shipment } from './ship.ts';

/** What the releases to a site keep from another. One that is due after them may carry later edits of their items. */
export async function holdFinder(context: OperationContext, { source, target }: Route, dueAt: string | undefined) {
  const releases = (await heldReleases(context.db, target.repo)).filter(
    ({ from, to, held }) => to === target.name || (from === source.name && held.branch === target.branch),
  );
  const isEarlier = ({ state, at, from }: HeldRelease) =>
    state === 'scheduled' && from === source.name && dueAt !== undefined && at < dueAt;
  return (versions: Versions): Holds => {
    const isEditedSince = (reference: string, { held }: HeldRelease) =>
      reference in held.items && held.items[reference]?.version !== versions.get(reference);
    const holds = [...holdsOf(releases)];
    return new Map(holds.filter(([reference, release]) => !(isEarlier(release) && isEditedSince(reference, release))));
  };
}

/** Takes the chosen items as they are now, and keeps them off the target's branch. Undefined if nothing differs. */
export async function hold(
  context: OperationContext,
  route: Route,
  given: Shipment,
  author: Person,
  confirm?: (items: ReleaseItem[]) => Promise<void>,
): Promise<HeldRelease | undefined> {
  const { source, target } = route;
  const only = given.only ?? undefined;
  if (!route.sharesBranch) await commit(context, { site: source.name, only, message: given.message, author });
  const holdsFor = await holdFinder(context, route, given.state === 'scheduled' ? given.at : undefined);
  const preview = await previewDeploy(context, route, { only, force: given.options.force, holdsFor, withMedia: true });
  const { changes } = preview.plan;
  if (changes.length === 0) return undefined;
  await confirm?.(changes);
  if (given.requestId === null) refuseDoomed(route, preview.plan);

  const branch = await Branch.open(context, target);
  const message = given.message || nameFor(changes, source.name);
  const versions = new Map([...preview.items].map(([reference, { version }]) => [reference, version]));
  const held: HeldContent = {
    branch: branch.name,
    head: branch.head,
    isShared: route.sharesBranch,
    items: Object.fromEntries(preview.items),
    writes: changes.flatMap(({ path }) => referenceAt(path) ?? []),
    commitMessage: withOrigin(message, preview.source, { versions }),
    author,
  };
  const kept = await commitHeld(branch, held);
  if (route.sharesBranch) await fixKeys(preview.source, [...preview.items.keys()]);
  const release = await saveRelease(context.db, { ...given, message, items: changes, held });
  await keepCommit(branch, release.id, kept);
  return { ...release, held };
}

/** Whoever schedules a release is there to decide now, and may not be at its hour. */
function refuseDoomed({ source, target }: Route, plan: DeployPlan): void {
  const disputed = [...new Set(plan.conflicts.map(({ path }) => path))];
  const reasons = [
    ...(disputed.length > 0 ? [`Both sites changed the same part of ${listOf(disputed)}.`] : []),
    ...plan.blocked.map(({ path, reason }) => `${path} ${reason}.`),
    ...plan.failed.map(({ path, message }) => `${path}: ${message}`),
  ];
  if (reasons.length === 0) return;
  const settle = guidance({
    advice: `Deploy those from ${target.name} to ${source.name} first, and choose there which version stands.`,
    hint: `Settle that on ${source.name} first: \`galley deploy ${target.name} ${source.name} --only ${disputed[0]}\`.`,
  });
  throw new GalleyError({
    code: 'release_would_stop',
    kind: 'decision',
    message: `${reasons.slice(0, 20).join('\n')}\nIt would stop at its hour, so nothing was scheduled.`,
    hint: disputed.length > 0 ? settle : 'Remove the cause, or leave those items out.',
    details: plan,
  });
}
