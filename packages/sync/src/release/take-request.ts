import { GalleyError } from '@galley/errors';
import type { Person } from '@galley/repository';
import type { OperationContext } from '../operations/context.ts';
import { heldReleases, type Release, type ReleaseItem, saveRelease } from '../state/releases.ts';
import { hold } from './hold.ts';
import { nameFor } from './items.ts';
import { notifyOf } from './notices.ts';
import { cancelRelease, shipHeld } from './pending.ts';
import type { Route } from './route.ts';
import type { Shipment } from './ship.ts';

/** Somebody's "Send to live" in WordPress. */
export interface SentRequest {
  id: string;
  author: { name: string; email?: string | undefined };
  needsApproval: boolean;
  /** Gets the release's items once their content is read, and throws if that is not what was sent. */
  confirm?(items: ReleaseItem[]): Promise<void>;
}

/** Whoever sends a page again means the newer version, so that takes the place of a request that nobody has approved. */
export async function takeRequest(
  context: OperationContext,
  route: Route,
  shipment: Shipment,
  request: SentRequest,
): Promise<Release> {
  for (const { id, state, from, to, only } of await heldReleases(context.db, shipment.repo)) {
    const isReplaced =
      from === shipment.from && to === shipment.to && only?.every((path) => shipment.only?.includes(path));
    if (state === 'requested' && isReplaced) await cancelRelease(context, id, 'A later request took its place.');
  }
  const author: Person = { name: request.author.name, email: request.author.email || context.caller.actor.email };
  const message = shipment.message || nameFor([], shipment.from);
  const held = await hold(context, route, shipment, author, request.confirm).catch(async (caught) => {
    const { details: _, ...error } = GalleyError.from(caught).toJSON();
    // After an outage the request is collected again.
    if (error.kind !== 'upstream' && !context.caller.signal?.aborted)
      await notifyOf(context, await saveRelease(context.db, { ...shipment, message, state: 'failed', error }));
    throw caught;
  });
  if (!held) return saveRelease(context.db, { ...shipment, message, state: 'deployed' });
  if (!request.needsApproval) return shipHeld(context, held);
  await notifyOf(context, held);
  return held;
}
