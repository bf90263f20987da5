import { GalleyError, guidance } from '@galley/errors';
import { z } from 'zod';
import { Branch } from '../../branch/branch.ts';
import type { OperationContext } from '../../operations/context.ts';
import { listReleases } from '../../state/releases.ts';
import { listRestorePoints, type RestoreEntry, type RestorePoint } from '../../state/restore-points.ts';
import { getSite, type Site } from '../../state/sites.ts';
import { describeRestorePoint } from './restore-point.ts';

export const restorePointList = z.object({
  restorePoints: z.array(
    z.object({
      id: z.string().describe('A rollback to it undoes this apply and all later ones.'),
      time: z.string(),
      subject: z.string().nullable().describe("The release's name, or else that of the branch's last commit then."),
      items: z.int(),
      release: z.int().nullable(),
    }),
  ),
});

export async function describeRestorePoints(
  context: OperationContext,
  name: string,
): Promise<z.infer<typeof restorePointList>> {
  const site = await getSite(context.installation, name);
  const branch = await Branch.open(context, site);
  const releases = await listReleases(context, { site: name, repo: site.repo, limit: 1000 });
  const restorePoints = (await listRestorePoints(context.db, site)).map((point) => {
    const release = releases.find(({ restorePoint }) => restorePoint === point.commit);
    return {
      id: point.commit,
      time: point.createdAt,
      subject: release?.message.split('\n')[0] ?? describeRestorePoint(branch, point).subject,
      items: point.entries.filter(({ bystander }) => !bystander).length,
      release: release?.id ?? null,
    };
  });
  return { restorePoints };
}

/**
 * The restore points that a rollback undoes, newest first. `to` is a release, which stays, or a restore point, which
 * holds the site as it was before its apply. Without it, the last apply is undone.
 */
export async function pointsToUndo(
  context: OperationContext,
  site: Site,
  to: string | undefined,
): Promise<RestorePoint[]> {
  const points = await listRestorePoints(context.db, site, to === undefined ? 1 : undefined);
  if (to === undefined) return points;
  const isRelease = /^\d{1,6}$/.test(to);
  const deployed = isRelease ? await listReleases(context, { site: site.name, states: ['deployed'] }) : [];
  const commit = isRelease ? deployed.find(({ id }) => id === Number(to))?.restorePoint : to;
  const at = points.findIndex((point) => commit && commit.length >= 7 && point.commit.startsWith(commit));
  if (at >= 0) return points.slice(0, isRelease ? at : at + 1);
  throw new GalleyError({
    code: 'unknown_restore_point',
    kind: 'missing',
    message: `${site.name} has no restore point ${isRelease ? 'for the release ' : ''}${to}.`,
    hint: guidance({
      advice: 'It may have been undone already. Only those of the last 30 applies are kept.',
      hint: `\`galley rollback ${site.name} --list\` lists those of the last 30 applies.`,
    }),
  });
}

/** One entry for each item, from before the oldest of the points to after the newest. */
export function joinEntries(newestFirst: RestorePoint[]): { entries: RestoreEntry[]; editedBetween: Set<string> } {
  const joined = new Map<string, RestoreEntry>();
  const editedBetween = new Set<string>();
  for (const entry of newestFirst.toReversed().flatMap(({ entries }) => entries)) {
    const { reference, before, state } = entry;
    const earlier = joined.get(reference);
    if (!earlier) {
      joined.set(reference, entry);
      continue;
    }
    const isAsLeft = before === state?.exported && (earlier.bystander || state?.applied === earlier.after);
    if (!isAsLeft) editedBetween.add(reference);
    const written = entry.bystander ? earlier : entry;
    joined.set(reference, { ...earlier, after: written.after, bystander: written.bystander, leftAs: entry.leftAs });
  }
  return { entries: [...joined.values()], editedBetween };
}
