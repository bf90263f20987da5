import { type ErrorReport, GalleyError } from '@galley/errors';

const TIMEOUT_MS = 10_000;

/** The body of an outgoing webhook. */
export interface Notification {
  event: 'conflicted' | 'failed' | 'requested';
  /** For chat services, which show this field. */
  text: string;
  site: string;
  operation: { id: number; type: string };
  /** Set where it is about one. */
  release?: { id: number; message: string; state: string };
  error: { code: string; message: string; hint: string };
  time: string;
}

export function notificationOf(
  site: string,
  operation: Notification['operation'],
  { code, kind, message, hint }: Omit<ErrorReport, 'details'>,
  lead = `the automatic ${operation.type} of ${site} stopped.`,
): Notification {
  const text = `Galley: ${lead} ${message}\n${hint}`;
  return {
    event: kind === 'decision' ? 'conflicted' : 'failed',
    // Chat services read <…> as a link or a mention.
    text: text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
    site,
    operation,
    error: { code, message, hint },
    time: new Date().toISOString(),
  };
}

/** A redirect is a failure: only an address that an admin set is ever called. */
export async function sendNotification(
  notice: Notification,
  url: string,
  signal: AbortSignal | undefined,
): Promise<void> {
  const reason = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', 'user-agent': 'galley' },
    body: JSON.stringify(notice),
    redirect: 'manual',
    signal: AbortSignal.any([AbortSignal.timeout(TIMEOUT_MS), ...(signal ? [signal] : [])]),
  }).then(
    async (response) => {
      await response.body?.cancel();
      return response.ok ? undefined : `HTTP ${response.status}`;
    },
    (error: Error) => (error.cause as NodeJS.ErrnoException | undefined)?.code ?? error.name,
  );
  if (!reason) return;
  throw new GalleyError({
    code: 'notice_failed',
    kind: 'upstream',
    message: `The report to ${new URL(url).origin} was not delivered (${reason}).`,
    hint: `It is sent again at the next run. Check the address with \`galley automation ${notice.site}\`.`,
  });
}
