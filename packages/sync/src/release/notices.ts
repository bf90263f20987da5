import { type ErrorReport, GalleyError } from '@galley/errors';
import { type Notification, notificationOf, sendNotification } from '../automation/notification.ts';
import { notifyUrlOf } from '../automation/settings.ts';
import { counted } from '../messages/wording.ts';
import type { OperationContext } from '../operations/context.ts';
import type { Installation } from '../state/installation.ts';
import { type Release, saveUndelivered, undeliveredOf } from '../state/releases.ts';

const PROBLEMS_LISTED = 5;

/** What somebody has to hear of a release, if anything. */
function newsOf({ id, state, error, proof, author }: Release): { lead: string; report: ErrorReport } | undefined {
  if (state === 'requested') {
    const hint = `Approve it under Releases, or with \`galley releases approve ${id}\`.`;
    const report = { code: 'approval_needed', kind: 'decision', message: `${author} sent it.`, hint } as const;
    return { lead: 'waits for approval', report };
  }
  const problems = proof?.problems ?? [];
  if (problems.length === 0)
    return error ? { lead: state === 'waiting' ? 'waits' : 'failed', report: error } : undefined;
  const lines = problems.slice(0, PROBLEMS_LISTED).map(({ url, message }) => `\n${url}: ${message}`);
  const message = `Its proof found ${counted(problems.length, 'problem')}.${lines.join('')}`;
  const hint = `\`galley releases show ${id}\` has the likely causes.`;
  return {
    lead: state === 'rolled_back' ? 'was undone' : 'is live',
    report: { code: 'proof_failed', kind: 'failed', message, hint },
  };
}

/** Tells the target's notification address, or else the source's. What does not arrive is left for the service. */
export async function notifyOf(context: OperationContext, release: Release): Promise<void> {
  const { installation, caller, warnings } = context;
  const { id, message, state, to } = release;
  const news = newsOf(release);
  if (!news) return;
  const lead = `release ${id} to ${to}, "${message.split('\n')[0]}", ${news.lead}.`;
  const notification: Notification = {
    ...notificationOf(to, caller.operation ?? { id: 0, type: 'deploy' }, news.report, lead),
    ...(state === 'requested' && { event: 'requested' }),
    release: { id, message, state },
  };
  await saveUndelivered(installation.db, id, notification);
  await deliver(installation, release, notification, caller.signal).catch((error) =>
    warnings.add('notice_failed', GalleyError.from(error).message),
  );
}

async function deliver(installation: Installation, release: Release, notification: Notification, signal?: AbortSignal) {
  const url = (await notifyUrlOf(installation, release.to)) ?? (await notifyUrlOf(installation, release.from));
  if (url) await sendNotification(notification, url, signal);
  await saveUndelivered(installation.db, release.id, null);
}

/** Leaves alone what is so new that its first try may still be under way. */
export async function deliverLate(installation: Installation, repo: string, signal?: AbortSignal): Promise<void> {
  for (const { release, notification } of await undeliveredOf<Notification>(installation.db, repo))
    if (Date.now() - Date.parse(notification.time) > 15_000) await deliver(installation, release, notification, signal);
}
