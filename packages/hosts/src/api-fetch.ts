import { setTimeout as sleep } from 'node:timers/promises';
import { combine, type GalleyError, type Guidance, guidance, upstream } from '@galley/errors';

export interface ApiOptions {
  apiUrl: string;
  token?: string | undefined;
  /** What to do when the host denies access. */
  permission: string | Guidance;
  signal?: AbortSignal | undefined;
  /** Passes the time between two attempts. */
  wait?: ((seconds: number) => Promise<void>) | undefined;
}

export type ApiFetch = (url: string, init: RequestInit) => Promise<Response>;

const TIMEOUT_MS = 30_000;
const MAX_RETRIES = 3;
const MAX_REDIRECTS = 5;
const MAX_PAGES = 200;
const LONGEST_WAIT_SECONDS = 60;
const CHECK_API = guidance({
  advice: "Check the API address in the remote's settings.",
  hint: 'Check the address of the API, which `galley remote set --api-url` sets.',
  steps: [{ action: 'set_remote' }],
});

/**
 * The HTTP under both clients. It returns only successes, obeys rate limits, and keeps the token on the API's origin.
 * On their own, gitbeaker ignores Retry-After and lets its token header follow a redirect anywhere.
 */
export function apiFetch(options: ApiOptions): ApiFetch {
  const { apiUrl, signal, wait = (seconds) => sleep(seconds * 1000, undefined, { signal }) } = options;
  let pages = 0;
  return async (url, init) => {
    for (let retries = 0; ; retries++) {
      const response = await send(options, url, init);
      if (response.ok) {
        // Both clients follow a list's link to its next page for as long as there is one.
        pages = /rel="next"/.test(response.headers.get('link') ?? '') ? pages + 1 : 0;
        if (pages < MAX_PAGES) return response;
        await response.body?.cancel();
        throw upstream('host_failed', `A list from ${apiUrl} has not ended after ${MAX_PAGES} pages.`, CHECK_API);
      }
      const said = await wordsOf(response, options.token);
      const limit = secondsToWait(response, said, retries);
      const isHiccup = [502, 503, 504].includes(response.status) && init.method !== 'POST' && retries < MAX_RETRIES;
      if (limit === undefined && !isHiccup) throw refusal(options, response.status, said);
      const seconds = limit ?? 2 ** retries / 2;
      if (retries === MAX_RETRIES || seconds > LONGEST_WAIT_SECONDS) {
        throw upstream('remote_rate_limited', `${apiUrl} is limiting requests.`, `Try again in ${seconds} seconds.`, {
          retryAfterSeconds: seconds,
        });
      }
      await wait(seconds);
    }
  };
}

async function send({ apiUrl, signal }: ApiOptions, address: string, init: RequestInit): Promise<Response> {
  let url = new URL(address);
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    if (url.origin !== new URL(apiUrl).origin) {
      throw upstream('host_redirects', `${apiUrl} leads on to ${url.origin}, where the token is not sent.`, CHECK_API);
    }
    const signals = [AbortSignal.timeout(TIMEOUT_MS), ...(signal ? [signal] : [])];
    const response = await fetch(url, { ...init, redirect: 'manual', signal: AbortSignal.any(signals) }).catch(
      (error: Error) => {
        signal?.throwIfAborted();
        const reason = (error.cause as NodeJS.ErrnoException | undefined)?.code ?? error.name;
        throw upstream('host_unreachable', `The connection to ${apiUrl} failed (${reason}).`, CHECK_API);
      },
    );
    const location = response.headers.get('location');
    if (response.status < 300 || response.status >= 400 || !location) return response;
    await response.body?.cancel();
    url = new URL(location, url);
  }
  throw upstream('host_redirects', `${apiUrl} redirects in a loop.`, CHECK_API);
}

/** Undefined if the answer is no rate limit. */
function secondsToWait({ status, headers }: Response, said: string, retries: number): number | undefined {
  if (![403, 429, 503].includes(status)) return undefined;
  const until = (time: number) => Math.max(1, Math.ceil((time - Date.now()) / 1000));
  const retryAfter = headers.get('retry-after') ?? '';
  if (/^\d+$/.test(retryAfter)) return Number(retryAfter);
  if (Date.parse(retryAfter)) return until(Date.parse(retryAfter));
  for (const prefix of ['x-ratelimit', 'ratelimit']) {
    const reset = Number(headers.get(`${prefix}-reset`));
    if (headers.get(`${prefix}-remaining`) === '0' && reset) return until(reset * 1000);
  }
  // GitHub asks for a minute when a secondary limit names no time.
  if (/secondary rate limit/i.test(said)) return 60 * 2 ** retries;
  return status === 429 ? 2 ** retries : undefined;
}

async function wordsOf(response: Response, token: string | undefined): Promise<string> {
  const body = (await response.json().catch(() => undefined)) as Record<string, unknown> | null | undefined;
  const text = [body?.message, body?.error, body?.errors]
    .flat()
    .filter(Boolean)
    .map((part) => (typeof part === 'string' ? part : ((part as Error).message ?? JSON.stringify(part))))
    .join('; ');
  return (token ? text.replaceAll(token, '***') : text).replace(/\p{Cc}+/gu, ' ').slice(0, 500);
}

function refusal({ apiUrl, permission }: ApiOptions, status: number, said: string): GalleyError {
  const answer = `(HTTP ${status}${said && `: ${said}`})`;
  const [code, what, hint] = {
    401: [
      'host_unauthorized',
      'does not accept the token',
      guidance({
        advice: 'Enter a valid access token for the remote. Hosts let tokens expire.',
        hint: 'Set a valid one with `galley remote set --token-stdin`.',
        steps: [{ action: 'set_remote' }],
      }),
    ],
    403: ['host_forbidden', 'denied access', permission],
    404: ['host_not_found', 'knows no such repository', combine`${CHECK_API} ${permission}`],
  }[status] ?? [
    status >= 500 ? 'host_failed' : 'host_refused',
    status >= 500 ? 'failed' : 'refused the request',
    'Deal with what the host reports, then try again.',
  ];
  return upstream(code as string, `${apiUrl} ${what} ${answer}.`, hint as string | Guidance, { status });
}

export const notAnApiError = (apiUrl: string, name: string): GalleyError =>
  upstream('host_not_api', `${apiUrl} does not answer as the API of ${name} does.`, CHECK_API);
