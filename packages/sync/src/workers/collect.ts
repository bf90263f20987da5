import { GalleyError } from '@galley/errors';
import { OperationContext } from '../operations/context.ts';
import { bridgeOf, currentStamp, openRequests, reportReleases, sendingPairOf } from '../release/requests/refresh.ts';
import type { ScheduledJob } from './scheduled-job.ts';

/** No operation announces an edit on the live site, or another installation's apply. */
const COMPARE_AFTER_SECONDS = 600;
const PAUSE_SECONDS = 60;

/** While the live site is down, the log is not to fill with failures. */
function pause(caught: unknown): never {
  const error = GalleyError.from(caught).toJSON();
  throw new GalleyError({ ...error, details: { retryAfterSeconds: PAUSE_SECONDS, ...error.details } });
}

/** Asks a site for its requests. When it has none and knows what is live, that one small request is all. */
export async function collectFromSite({ galley, target: site, caller }: ScheduledJob): Promise<void> {
  const { installation } = galley;
  const { source, target } = await sendingPairOf(installation, site);
  const bridge = await bridgeOf(new OperationContext(installation, caller), source);
  const { destination, requests } = await openRequests(bridge, source, { collecting: true });
  const isOurs = destination?.name === target.name;
  if (isOurs && requests.some(({ state }) => state === 'sent')) {
    await galley.call('collectRequests', { site }, caller).catch(pause);
  } else if (
    isOurs &&
    destination.stamp === (await currentStamp(installation, site)) &&
    destination.age < COMPARE_AFTER_SECONDS
  ) {
    await reportReleases(installation, bridge, requests);
  } else {
    await galley.call('refreshLiveStates', { site }, caller).catch(pause);
  }
}
