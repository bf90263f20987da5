import { createHash, createHmac, timingSafeEqual } from 'node:crypto';

export interface Delivery {
  /** In lower case. */
  headers: Record<string, string | string[] | undefined>;
  /** As it arrived, since that is what is signed. */
  body: Uint8Array;
}

const TOLERANCE_SECONDS = 300;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
const same = (a: string, b: string): boolean => timingSafeEqual(digest(a), digest(b));

/** Takes GitHub's signature, GitLab's secret token, and GitLab's signature in the Standard Webhooks form. */
export function isAuthentic({ headers, body }: Delivery, secret: string): boolean {
  const header = (name: string) => String(headers[name] ?? '');
  const gitHub = `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;
  if (same(header('x-hub-signature-256'), gitHub) || same(header('x-gitlab-token'), secret)) return true;

  const time = header('webhook-timestamp');
  const isFresh = Math.abs(Date.now() / 1000 - Number(time)) <= TOLERANCE_SECONDS;
  const key = Buffer.from(secret.startsWith('whsec_') ? secret.slice('whsec_'.length) : '', 'base64');
  if (!isFresh || key.length === 0) return false;
  const signature = createHmac('sha256', key)
    .update(`${header('webhook-id')}.${time}.`)
    .update(body)
    .digest('base64');
  return header('webhook-signature')
    .split(' ')
    .some((given) => same(given, `v1,${signature}`));
}
