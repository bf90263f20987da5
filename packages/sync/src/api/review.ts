import { MAX_ITEM_BYTES } from '@galley/content';
import { z } from 'zod';
import { Branch } from '../branch/branch.ts';
import { conflictList } from '../branch/merge/resolve.ts';
import { onBranch, repoName } from '../operations/input-fields.ts';
import { changeList, changeView, listChanges, listCommitChanges } from '../review/changes.ts';
import { conflictPage, conflictTitles, pageAround } from '../review/conflict-page.ts';
import { contents, contentsOf } from '../review/contents.ts';
import { decide } from '../review/decision.ts';
import { itemReview, reviewItem } from '../review/item.ts';
import { linkList, linksInto } from '../review/links.ts';
import { picture, readPicture } from '../review/picture.ts';
import { resolution } from '../state/merges.ts';
import { endpoint } from './endpoint.ts';

const viewing = { method: 'GET', role: 'viewer' } as const;
const onConflict = z.strictObject({ ...onBranch, id: z.coerce.number().int() });
const side = z
  .string()
  .min(1)
  .optional()
  .describe(
    '"live" or a commit. For an item that changed on both, "exported" is where the site started, and "applied" the branch. Without it, the side is empty.',
  );

export const reviewEndpoints = {
  listChanges: endpoint({
    ...viewing,
    path: '/sites/{site}/changes',
    summary: 'List by title the items that a commit, an apply, a push or a pull would carry',
    input: z.strictObject({ site: z.string(), view: changeView.default('uncommitted') }),
    output: changeList,
    run: (context, { site, view }) => listChanges(context, site, view),
  }),
  listCommitChanges: endpoint({
    ...viewing,
    path: '/repos/{repo}/commits/{commit}/changes',
    summary: 'List by title the items that a commit changed',
    input: z.strictObject({ ...onBranch, commit: z.string().min(1) }),
    output: changeList,
    run: async (context, input) => listCommitChanges(await Branch.open(context, input), input.commit),
  }),
  listContents: endpoint({
    ...viewing,
    path: '/repos/{repo}/contents',
    summary: "Count a branch's items by domain",
    input: z.strictObject(onBranch),
    output: contents,
    run: async (context, input) => contentsOf(await Branch.open(context, input)),
  }),
  reviewItem: endpoint({
    ...viewing,
    path: '/repos/{repo}/item',
    summary: 'Show an item whole at two sides, with a summary of the edits',
    input: z.strictObject({
      ...onBranch,
      path: z.string().min(1),
      from: side,
      to: side,
      site: z.string().optional().describe('For "live": this site, as the last list of its changes saw it.'),
    }),
    touches: ({ site }) => ({ sites: [site] }),
    output: itemReview,
    run: async (context, input) => reviewItem(await Branch.open(context, input), input),
  }),
  getPicture: endpoint({
    ...viewing,
    path: '/repos/{repo}/pictures/{blob}',
    summary: 'Read a picture by its blob',
    input: z.strictObject({
      repo: repoName,
      blob: z.string().regex(/^[0-9a-f]{40}$/, 'must be the 40 hexadecimal digits of a blob'),
      site: z.string().optional().describe('The site to ask for a picture that is not committed.'),
    }),
    touches: ({ site }) => ({ sites: [site] }),
    output: picture,
    run: readPicture,
  }),
  listConflictTitles: endpoint({
    ...viewing,
    path: '/repos/{repo}/conflict-titles',
    summary: 'Name the items that have conflicts',
    input: z.strictObject(onBranch),
    output: z.object({ titles: z.record(z.string(), z.string()).describe('By path.') }),
    run: async (context, input) => conflictTitles(await Branch.open(context, input)),
  }),
  getConflictPage: endpoint({
    ...viewing,
    path: '/repos/{repo}/conflicts/{id}/page',
    summary: 'Show the merged item around a conflict',
    input: onConflict,
    output: conflictPage,
    run: async (context, input) => pageAround(await Branch.open(context, input), input.id),
  }),
  decideConflict: endpoint({
    method: 'PUT',
    path: '/repos/{repo}/conflicts/{id}/decision',
    summary: 'Resolve a conflict, unless somebody else has changed its resolution meanwhile',
    role: 'editor',
    mode: 'exclusive',
    keepsStatus: true,
    bodyLimit: 2 * MAX_ITEM_BYTES,
    input: onConflict.extend({
      seen: resolution.nullable().describe('Its resolution when the caller last saw it.'),
      take: z.enum(['ours', 'theirs', 'both', 'suggestion', 'value', 'none']),
      value: z.unknown().optional(),
    }),
    output: conflictList,
    run: async (context, input) => decide(await Branch.open(context, input), input),
  }),
  listLinks: endpoint({
    method: 'POST',
    path: '/sites/{site}/links',
    summary: 'Find where items are shown and edited on a site',
    role: 'viewer',
    input: z.strictObject({ site: z.string(), paths: z.array(z.string()).max(1000) }),
    output: linkList,
    run: (context, { site, paths }) => linksInto(context, site, paths),
  }),
};
