import { pathOf } from '@galley/content';
import { GalleyError } from '@galley/errors';
import type { RequestReport, SiteRequest } from '@galley/wordpress';
import { z } from 'zod';
import { holdsOf } from '../../deploy/holds.ts';
import { warning } from '../../messages/warnings.ts';
import { OperationContext } from '../../operations/context.ts';
import { Comparison } from '../../site/compare/comparison.ts';
import type { SiteBridge } from '../../state/index-rows.ts';
import { heldReleases, type ReleaseItem, release, releaseForRequest } from '../../state/releases.ts';
import { deploy } from '../deploy.ts';
import { postIdOf } from './live-posts.ts';
import { bridgeOf, openRequests, type SendingPair, sendingPairOf } from './refresh.ts';
import { EDITED, outcomeOfError } from './reports.ts';

export const collectResult = z
  .object({
    site: z.string(),
    requests: z.array(
      z.object({
        id: z.string(),
        author: z.string(),
        release: release.nullable().describe('Null if none of its posts could be sent. The site shows why.'),
      }),
    ),
    warnings: z.array(warning),
  })
  .meta({ id: 'CollectResult' });
type CollectResult = z.infer<typeof collectResult>;

/** Anybody can choose their display name, so the login stands beside it. */
const nameOf = ({ name, login }: SiteRequest['user']): string =>
  (name === '' || name === login ? login : `${name} (${login})`).replace(/\p{Cc}+/gu, ' ');

/** Makes a release of each new request, oldest first. The site hears of the releases from the refresh that follows. */
export async function collectRequests(context: OperationContext, site: string): Promise<CollectResult> {
  const { installation, caller, db, warnings } = context;
  const pair = await sendingPairOf(installation, site);
  const bridge = await bridgeOf(context, pair.source);
  const { destination, requests } = await openRequests(bridge, pair.source);
  const result: CollectResult = { site, requests: [], warnings: [] };
  for (const request of destination?.name === pair.target.name ? requests : []) {
    const { id, state, user } = request;
    if (state !== 'sent' || (await releaseForRequest(db, id))) continue;
    // A deploy that fails may leave a draft behind, which the next must not see.
    const own = new OperationContext(installation, caller);
    try {
      await makeRelease(own, pair, bridge, request);
    } catch (caught) {
      caller.signal?.throwIfAborted();
      const error = installation.secrets.scrubbed(GalleyError.from(caught));
      warnings.add('request_stopped', `What ${nameOf(user)} sent has not shipped. ${error.message}`);
      if (!(await releaseForRequest(db, id))) await reportStop(bridge, id, error);
    } finally {
      result.warnings.push(...own.warnings.list());
      await own.close();
    }
    result.requests.push({ id, author: nameOf(user), release: (await releaseForRequest(db, id)) ?? null });
  }
  return { ...result, warnings: [...warnings.list(), ...result.warnings] };
}

/** An outage ends the collection, and leaves the request to the next one. */
async function reportStop(bridge: SiteBridge, id: string, error: GalleyError): Promise<void> {
  const isOutage = error.kind === 'upstream';
  await bridge.requests.report([{ id, ...outcomeOfError(error), ...(isOutage && { state: 'sent' }) }]);
  if (isOutage) throw error;
}

/** Deploys those of a request's posts that are still as they were sent, and tells the site of the others. */
async function makeRelease(context: OperationContext, pair: SendingPair, bridge: SiteBridge, request: SiteRequest) {
  const { id, user, needsApproval } = request;
  const references = await referencesOfPosts(context, pair);
  const posts = request.posts.map((post) => ({ ...post, reference: references.get(post.id) }));
  const going = posts.flatMap(({ edited, reference }) => (edited ? [] : (reference ?? [])));

  /** Runs once the release has read its content. What is unedited now was so then. */
  const confirm = async (items: ReleaseItem[]) => {
    const now = (await bridge.requests.open()).requests.find((one) => one.id === id)?.posts;
    const unedited = new Set(now?.flatMap((post) => (post.edited ? [] : post.id)));
    const doubtful = posts.filter((post) => post.edited || !unedited.has(post.id));
    const paths = new Set(doubtful.flatMap(({ reference }) => (reference ? pathOf(reference) : [])));
    const item = items.find(({ path }) => paths.has(path));
    if (!item) return;
    const message = `"${item.title}" was edited after it was sent. Nothing was written.`;
    throw new GalleyError({ code: EDITED, message, hint: 'Send it again.' });
  };
  const author = { name: nameOf(user), email: user.email };
  // More lines could pass for the trailers of a commit.
  const message = request.message.replace(/\p{Cc}+/gu, ' ').slice(0, 1000);
  const options = { from: pair.source.name, to: pair.target.name, only: going.map(pathOf), message };
  const made =
    going.length > 0 && (await deploy(context, { ...options, request: { id, author, needsApproval, confirm } }));

  const shipping = new Set(made ? made.changes.map(({ path }) => path) : []);
  const holds = holdsOf(await heldReleases(context.db, pair.source.repo));
  const reasonOf = ({ edited, reference }: (typeof posts)[number]): RequestReport['reason'] => {
    if (edited || !reference) return edited ? 'edited' : 'untracked';
    return holds.has(reference) && !shipping.has(pathOf(reference)) ? 'held' : undefined;
  };
  const reports = (['edited', 'untracked', 'held'] as const).map((reason) => ({
    ...{ id, state: 'failed', reason },
    posts: posts.flatMap((post) => (reasonOf(post) === reason ? post.id : [])),
  }));
  await bridge.requests.report(reports.filter((report) => report.posts.length > 0));
}

/** A new post has no key until a comparison gives it one. */
async function referencesOfPosts(context: OperationContext, { source }: SendingPair): Promise<Map<number, string>> {
  const items = [...(await Comparison.of(context, source)).items.values()];
  const posts = items.filter(({ section }) => section.kind === 'post');
  const [removed, present] = [posts.filter(({ object }) => !object), posts.filter(({ object }) => object)];
  return new Map([...removed, ...present].map((item) => [postIdOf(item), item.reference]));
}
