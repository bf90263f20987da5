import { GalleyError, guidance } from '@galley/errors';
import type { OpenRequests, SiteRequest } from '@galley/wordpress';
import { z } from 'zod';
import { beyondLimits } from '../../access/limits.ts';
import { automationOf } from '../../automation/settings.ts';
import { type Warning, Warnings } from '../../messages/warnings.ts';
import { type Caller, OperationContext } from '../../operations/context.ts';
import { Comparison } from '../../site/compare/comparison.ts';
import { hasFeature } from '../../site/connection/availability.ts';
import { bridgeTo } from '../../site/connection/connection.ts';
import type { SiteBridge } from '../../state/index-rows.ts';
import type { Installation } from '../../state/installation.ts';
import { reachesRecord, reachesSite } from '../../state/reach.ts';
import { releaseForRequest } from '../../state/releases.ts';
import { getSite, listSites, passwordOf, type Site } from '../../state/sites.ts';
import { cachedStatus } from '../../state/summaries.ts';
import { livePostsOf, sendableSections } from './live-posts.ts';
import { outcomeOfRelease } from './reports.ts';

export interface SendingPair {
  source: Site;
  target: Site;
}

export const refreshResult = z.object({
  site: z.string(),
  sendsTo: z.string(),
  postTypes: z.array(z.string()).describe('Those whose lists show the state: the ones that both sites track.'),
});

export async function sendingPairOf(installation: Installation, name: string): Promise<SendingPair> {
  const source = await getSite(installation, name);
  const { sendsTo } = await automationOf(installation, name);
  if (sendsTo && !reachesSite(installation.reach, { name: sendsTo, repo: source.repo }))
    throw beyondLimits(`This token does not reach the site that ${name} sends to.`);
  if (sendsTo) return { source, target: await getSite(installation, sendsTo) };
  const hint = guidance({
    advice: 'Choose its live site in the settings, under Schedules.',
    hint: `Run \`galley automation ${name} --sends-to SITE\`.`,
  });
  throw new GalleyError({ code: 'no_live_site', kind: 'usage', message: `${name} sends to no site.`, hint });
}

export async function bridgeOf(context: OperationContext, site: Site): Promise<SiteBridge> {
  return bridgeTo(context, { ...site, password: await passwordOf(context.installation, site.name) });
}

export async function refuseOldBridge(bridge: SiteBridge, { name }: Site): Promise<void> {
  if (hasFeature({ info: await bridge.info() }, 'requests')) return;
  throw new GalleyError({
    code: 'old_bridge',
    message: `The bridge on ${name} is too old to let editors send pages to the live site.`,
    hint: guidance({
      advice: 'Install the new one.',
      hint: 'Install the one that `galley bridge` writes.',
      steps: [{ action: 'install_bridge' }],
    }),
  });
}

/** An old bridge lacks the route, which is not to be taken for a missing bridge. */
export function openRequests(bridge: SiteBridge, site: Site, options = { collecting: false }): Promise<OpenRequests> {
  return bridge.requests.open(options).catch(async (error) => {
    if (GalleyError.from(error).code === 'bridge_missing') await refuseOldBridge(bridge, site);
    throw error;
  });
}

/** Changes with every operation on the site's repository, so a site that has another stamp may be out of date. */
export async function currentStamp({ db }: Installation, site: string): Promise<string> {
  return String((await cachedStatus(db, site)).revision);
}

/** Compares the two sites, and tells the source which of its posts are live. */
export async function showLivePosts(
  { installation, caller }: OperationContext,
  { source, target }: SendingPair,
): Promise<z.infer<typeof refreshResult>> {
  const stamp = await currentStamp(installation, source.name);
  // What a comparison warns of is for a status to say.
  const context = new OperationContext(installation, { ...caller, onProgress: undefined });
  try {
    const there = await Comparison.of(context, target);
    const here = await Comparison.of(context, source);
    const { bridge } = here.connection;
    if (!hasFeature(here.connection, 'requests')) await refuseOldBridge(bridge, source);
    const types = sendableSections(here, there).map(({ type }) => type);
    const { home } = there.connection.info.addresses;
    await bridge.requests.setDestination({ name: target.name, home, types, view: bridge.view });
    await bridge.requests.replaceLivePosts(livePostsOf(here, there), stamp);
    return { site: source.name, sendsTo: target.name, postTypes: types };
  } finally {
    await context.close();
  }
}

/** Tells the site of each request whose release is in another state than the site knows. */
export async function reportReleases(installation: Installation, bridge: SiteBridge, requests: SiteRequest[]) {
  for (const { id, state } of requests) {
    const release = await releaseForRequest(installation.db, id);
    if (release && release.state !== state) await bridge.requests.report([{ id, ...outcomeOfRelease(release) }]);
  }
}

/** Posts come first, so that none shows as changed between the end of its request and the news that it is live. */
export async function refresh(context: OperationContext, name: string): Promise<z.infer<typeof refreshResult>> {
  const pair = await sendingPairOf(context.installation, name);
  const bridge = await bridgeOf(context, pair.source);
  const report = async () => reportReleases(context.installation, bridge, (await bridge.requests.open()).requests);
  const result = await showLivePosts(context, pair).catch(async (error) => {
    // A release that failed because the target is down must still be reported.
    await report().catch(() => {});
    throw error;
  });
  await report();
  return result;
}

/** After an operation that may have changed what is live. The operation is done, so a failure here is only a warning. */
export async function tellSendingSites(installation: Installation, repo: string, caller: Caller): Promise<Warning[]> {
  const warnings = new Warnings();
  for (const { name } of (await listSites(installation)).filter((site) => site.repo === repo)) {
    const { sendsTo } = await automationOf(installation, name);
    if (caller.signal?.aborted || !sendsTo) continue;
    // The lists must be right also after the apply of a token that reaches only the live site.
    await refresh(new OperationContext(installation, { ...caller, reach: undefined }), name).catch((error) => {
      if (!reachesRecord(caller.reach, repo, [name, sendsTo])) return;
      const { message } = installation.secrets.scrubbed(GalleyError.from(error));
      warnings.add('live_states_stale', `The lists in ${name}'s wp-admin may not show yet what is live. ${message}`);
    });
  }
  return warnings.list();
}
