import { GalleyError } from '@galley/errors';
import { z } from 'zod';
import { Branch } from '../branch/branch.ts';
import type { OperationContext } from '../operations/context.ts';
import { aheadBehindOf } from '../remote/ahead-behind.ts';
import { pendingMerge } from '../state/merges.ts';
import { getSite } from '../state/sites.ts';
import { cachedStatus, saveStatus } from '../state/summaries.ts';
import { type siteStatus, status } from './status.ts';

export const siteSummary = z
  .object({
    site: z.string(),
    checkedAt: z.string().nullable().describe('When the three counts were taken. Null if they never were.'),
    stale: z.boolean().describe('Whether an operation may have changed the counts since.'),
    uncommitted: z.int(),
    unapplied: z.int(),
    both: z.int().describe('Changed on both sides, and so also in each of the two counts before.'),
    ahead: z.int(),
    behind: z.int(),
    remoteMoved: z.boolean(),
    hasRemote: z.boolean(),
    merging: z.boolean(),
    error: z.string().nullable().describe('Why the last status failed.'),
  })
  .meta({ id: 'Summary' });
export type Summary = z.infer<typeof siteSummary>;

/** Asks nothing of the site or the remote. */
export async function summary(context: OperationContext, name: string): Promise<Summary> {
  const branch = await Branch.open(context, await getSite(context.installation, name));
  const { revision: _, ...cached } = await cachedStatus(context.db, name);
  const merging = (await pendingMerge(context.db, branch)) !== undefined;
  return { site: name, ...cached, ...(await aheadBehindOf(branch)), merging };
}

/** The live status, which renews the summary. */
export async function freshStatus(context: OperationContext, name: string): Promise<z.infer<typeof siteStatus>> {
  await getSite(context.installation, name);
  const { revision } = await cachedStatus(context.db, name);
  const found = await status(context, name).catch(async (caught) => {
    const error = context.installation.secrets.scrub(GalleyError.from(caught).message);
    if (!context.caller.signal?.aborted) await saveStatus(context.db, name, { error });
    throw caught;
  });
  const edited = new Set(found.uncommitted.map(({ path }) => path));
  const both = found.unapplied.filter(({ path }) => edited.has(path)).length;
  const counts = { uncommitted: found.uncommitted.length, unapplied: found.unapplied.length, both };
  await saveStatus(context.db, name, { counts, revision });
  const renewed = await summary(context, name);
  return { ...found, ahead: renewed.ahead, behind: renewed.behind, remoteMoved: renewed.remoteMoved };
}
