import { GalleyError, guidance } from '@galley/errors';
import { automationOf } from '../../automation/settings.ts';
import { OperationContext } from '../../operations/context.ts';
import { pullOnlyError, refusePushOnly } from '../../site/connection/direction.ts';
import { listReleases, type Release } from '../../state/releases.ts';
import { getSite, listSites } from '../../state/sites.ts';
import { bridgeOf, refuseOldBridge, type SendingPair, sendingPairOf, showLivePosts } from './refresh.ts';

/** Tells a site's wp-admin of a new `sendsTo`, before that is saved. A site that cannot be told does not get one. */
export async function changeDestination(
  context: OperationContext,
  { site, sendsTo }: { site: string; sendsTo?: string | null | undefined },
): Promise<void> {
  const { installation } = context;
  const before = (await automationOf(installation, site)).sendsTo;
  if (sendsTo === undefined || sendsTo === before) return;
  // This refuses a token that does not reach the present one.
  if (before) await sendingPairOf(installation, site);
  if (sendsTo === null) return withdraw(context, site);
  const pair = { source: await getSite(installation, site), target: await getSite(installation, sendsTo) };
  await refuseUnsuitable(context, pair);
  await refuseOldBridge(await bridgeOf(context, pair.source), pair.source);
  await showLivePosts(context, pair);
}

/** Only a person knows which of the two sites is live, so a deploy never sets `sendsTo`. The first one mentions it. */
export async function isTimeToSuggestSending(
  { installation }: OperationContext,
  { release }: { release: Release | null },
): Promise<boolean> {
  if (release?.state !== 'deployed') return false;
  for (const site of [release.from, release.to]) if ((await automationOf(installation, site)).sendsTo) return false;
  const earlier = { repo: release.repo, before: release.id, limit: 1 };
  return (await listReleases(installation, { ...earlier, states: ['deployed', 'rolled_back'] })).length === 0;
}

/** For a site that is about to be removed: neither it nor those that send to it go on offering "Send to live". */
export async function endSendingWith({ installation, caller }: OperationContext, removed: string): Promise<void> {
  const context = new OperationContext(installation.whole, { ...caller, reach: undefined });
  for (const { name } of await listSites(context.installation)) {
    const { sendsTo } = await automationOf(context.installation, name);
    if (sendsTo && (name === removed || sendsTo === removed)) await withdraw(context, name);
  }
}

/** A site that is gone for good must not stand in the way. One that returns tells its editors that nobody collects. */
async function withdraw(context: OperationContext, name: string): Promise<void> {
  const bridge = await bridgeOf(context, await getSite(context.installation, name));
  await bridge.requests.setDestination(null).catch((error) => {
    if (GalleyError.from(error).kind !== 'upstream') throw error;
  });
}

async function refuseUnsuitable({ installation }: OperationContext, { source, target }: SendingPair): Promise<void> {
  const refusal = (message: string, hint: GalleyError['guidance'] | string) =>
    new GalleyError({ code: 'invalid_live_site', kind: 'usage', message, hint });
  if (source.name === target.name) throw refusal(`${source.name} cannot send to itself.`, 'Choose its live site.');
  if (source.repo !== target.repo) {
    const message = `${source.name} and ${target.name} are in different repositories, so nothing can be deployed between them.`;
    throw refusal(message, 'Move one of them to the repository of the other.');
  }
  if (source.mode === 'pull_only') throw pullOnlyError(source);
  refusePushOnly(target);
  for (let at: string | null = target.name, seen = new Set<string>(); at && !seen.has(at); ) {
    seen.add(at);
    const { sendsTo } = await automationOf(installation, at);
    if (sendsTo === source.name) {
      const hint = guidance({
        advice: `If it is the other way round, first turn sending off for ${at}.`,
        hint: `If it is the other way round, first run \`galley automation ${at} --sends-to off\`.`,
      });
      throw refusal(`${source.name} is the live site of ${at}, so it cannot send to ${target.name}.`, hint);
    }
    at = sendsTo;
  }
}
