import { z } from 'zod';
import { describeRestorePoints, restorePointList } from '../deploy/apply/chosen-points.ts';
import { only } from '../operations/input-fields.ts';
import { visibleRelease } from '../operations/visible.ts';
import { deploy, deployResult, goAhead } from '../release/deploy.ts';
import { cancelRelease } from '../release/pending.ts';
import { isTimeToSuggestSending } from '../release/requests/destination.ts';
import type { Installation } from '../state/installation.ts';
import { listReleases, release, releaseState } from '../state/releases.ts';
import { getSite } from '../state/sites.ts';
import { endpoint, onlyWhatIsInReach } from './endpoint.ts';

const oneRelease = z.strictObject({ id: z.coerce.number().int().min(1) });

const onRelease = {
  role: 'editor',
  mode: 'operation',
  changesSchedules: true,
  siteOf: async ({ id }: { id: number }, installation: Installation) => (await visibleRelease(installation, id)).to,
  touches: onlyWhatIsInReach,
  changesWhatIsLive: true,
  input: oneRelease,
} as const;

export const releaseEndpoints = {
  deploy: endpoint({
    method: 'POST',
    path: '/deploys',
    summary: "Put one site's work on another, and prove that it worked",
    role: 'editor',
    mode: 'operation',
    changesSchedules: true,
    changesWhatIsLive: true,
    siteOf: ({ to }) => to,
    input: z.strictObject({
      from: z.string().describe('The source.'),
      to: z.string().describe('The target.'),
      message: z.string().max(65_536).optional().describe("The release's name. Without one, the titles of its items."),
      only,
      dryRun: z.boolean().optional().describe('Shows the plan, and commits and writes nothing.'),
      at: z
        .string()
        .max(100)
        .optional()
        .describe('When to ship it, as "2030-06-01 09:00" in the target\'s time zone, or in ISO 8601 with a zone.'),
      proof: z.boolean().optional().describe('False leaves out the proof.'),
      undoOnFailure: z.boolean().optional().describe('Rolls it back if a write fails or the proof finds a problem.'),
      force: z.boolean().optional().describe('Allows removals that are many or in use.'),
    }),
    touches: ({ from, to }) => ({ sites: [from, to] }),
    output: deployResult,
    async run(context, input) {
      const result = await deploy(context, input);
      return { ...result, ...((await isTimeToSuggestSending(context, result)) && { suggestSending: true }) };
    },
  }),
  listReleases: endpoint({
    method: 'GET',
    path: '/releases',
    summary: 'List the releases, newest first',
    role: 'viewer',
    input: z.strictObject({
      site: z.string().optional().describe('As the source or the target.'),
      state: releaseState.optional(),
      before: z.coerce.number().int().optional().describe('Only those with a lower ID.'),
      limit: z.coerce.number().int().min(1).max(1000).default(50),
    }),
    touches: onlyWhatIsInReach,
    output: z.object({ releases: z.array(release) }),
    async run({ installation }, { state, ...filter }) {
      if (filter.site !== undefined) await getSite(installation, filter.site);
      return {
        releases: await listReleases(installation, { ...filter, states: state && [state], reach: installation.reach }),
      };
    },
  }),
  getRelease: endpoint({
    method: 'GET',
    path: '/releases/{id}',
    summary: 'Show a release, with its items and its proof',
    role: 'viewer',
    input: oneRelease,
    output: release,
    touches: onlyWhatIsInReach,
    run: ({ installation }, { id }) => visibleRelease(installation, id),
  }),
  approveRelease: endpoint({
    ...onRelease,
    method: 'POST',
    path: '/releases/{id}/approve',
    summary: 'Ship a release that was requested, or go on with one that waits',
    output: deployResult,
    run: (context, { id }) => goAhead(context, id, { now: false }),
  }),
  shipRelease: endpoint({
    ...onRelease,
    method: 'POST',
    path: '/releases/{id}/ship',
    summary: 'Ship a release now, without waiting for its hour',
    output: deployResult,
    run: (context, { id }) => goAhead(context, id, { now: true }),
  }),
  cancelRelease: endpoint({
    ...onRelease,
    method: 'POST',
    path: '/releases/{id}/cancel',
    summary: 'Cancel a release that has not shipped. The source keeps its work',
    output: release,
    run: (context, { id }) => cancelRelease(context, id),
  }),
  listRestorePoints: endpoint({
    method: 'GET',
    path: '/sites/{site}/restore-points',
    summary: 'List what a rollback can go back to, newest first',
    role: 'viewer',
    input: z.strictObject({ site: z.string() }),
    output: restorePointList,
    run: (context, { site }) => describeRestorePoints(context, site),
  }),
};
