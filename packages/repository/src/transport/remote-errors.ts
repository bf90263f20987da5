import {
  cli,
  combine,
  GalleyError,
  type Guidance,
  guidance,
  isAboutCertificate,
  RETRY,
  upstream,
} from '@galley/errors';
import { errorCode } from '../disk/files.ts';

const NEW_TOKEN = guidance({
  advice: 'Enter a valid access token for the remote. Hosts let tokens expire.',
  hint: cli`Set one with ${{ action: 'set_remote' }}.`,
});

export function cancelled(): GalleyError {
  const hint = combine`${RETRY} to finish it.`;
  return new GalleyError({ code: 'cancelled', message: 'The exchange with the remote was cancelled.', hint });
}

export function invalidUrl(): GalleyError {
  return new GalleyError({
    code: 'invalid_remote_url',
    kind: 'usage',
    message: 'The address of the remote is not an HTTP or HTTPS URL.',
    hint: 'Use the HTTPS address that the host offers for cloning. SSH is not supported.',
  });
}

export function notGit(url: string, reason: string): GalleyError {
  const hint = 'Use the HTTPS address that the host offers for cloning; it usually ends in .git.';
  return upstream('remote_not_git', `${url} is not a Git remote that Galley can use: ${reason}.`, hint);
}

export function remoteFailed(url: string, reason: string): GalleyError {
  const hint = "Try again. If it recurs, look at the host's status page or its logs.";
  return upstream('remote_failed', `The remote ${url} failed: ${reason}`, hint);
}

export function rateLimited(url: string, retryAfterSeconds: number | undefined): GalleyError {
  const hint = `Try again ${retryAfterSeconds ? `in ${retryAfterSeconds} seconds` : 'in a few minutes'}.`;
  return upstream('remote_rate_limited', `${url} is limiting requests.`, hint, { retryAfterSeconds });
}

export function networkError(url: string, error: unknown): GalleyError {
  const code = errorCode(error);
  if (/TIMEOUT|TIMEDOUT/.test(code)) {
    return upstream('remote_timeout', `${url} did not answer in time.`, 'Check the network, then try again.');
  }
  const reason = code === 'UND_ERR_SOCKET' ? 'it was closed early' : code || 'no valid reply';
  const hint = isAboutCertificate(code)
    ? "Renew the server's certificate, or name its authority in NODE_EXTRA_CA_CERTS."
    : 'Check the address and the network, then try again.';
  return upstream('remote_unreachable', `The connection to ${url} failed (${reason}).`, hint);
}

export function statusError(url: string, status: number, said: string, tokenWithheld: boolean): GalleyError {
  const answer = `(HTTP ${status}${said && `: ${said}`})`;
  const fail = (code: string, message: string, hint: string | Guidance) => {
    const moved = guidance({
      advice: `The remote redirects to ${url}, where the token is not sent. If you trust it, enter it as the remote's address.`,
      hint: cli`The remote redirects to ${url}, where the token is not sent. If you trust it, set it with ${{ action: 'set_remote' }}.`,
    });
    return upstream(code, message, tokenWithheld ? moved : hint, { status });
  };
  switch (status) {
    case 401:
      return fail('remote_unauthorized', `${url} needs a valid token ${answer}.`, NEW_TOKEN);
    case 403:
      return fail(
        'remote_forbidden',
        `${url} denied access ${answer}.`,
        'Give the token read and write access: Contents on GitHub, write_repository on GitLab.',
      );
    case 404:
    case 410:
      return fail(
        'remote_not_found',
        `There is no repository at ${url} ${answer}.`,
        'Check the address. Hosts also answer like this for a private repository that the token cannot see.',
      );
    case 413:
      return fail(
        'push_rejected',
        `${url} refused the request as too large ${answer}.`,
        'Raise the limit on request bodies of the host, or of the proxy in front of it.',
      );
    default:
      return remoteFailed(url, `it gave an unexpected answer ${answer}.`);
  }
}

export function pushBehind(branch: string): GalleyError {
  return new GalleyError({
    code: 'push_behind',
    kind: 'decision',
    message: `The remote's ${branch} has commits that the local branch lacks. Nothing was pushed.`,
    hint: guidance({
      advice: 'Pull them, then push again.',
      hint: cli`Run ${{ action: 'pull' }} to merge them, then push again.`,
    }),
    details: { branch },
  });
}

export function pushRejected(branch: string, reason: string, explanation: string): GalleyError {
  const text = `${reason}\n${explanation}`;
  // GitHub reports a secret in a commit as a rule violation too, and another branch would not help with that.
  const isSecret = /push protection|contain secrets|secret.scanning/i.test(text);
  const isProtected = !isSecret && /GH006|GH013|protected branch|repository rule violations/i.test(text);
  let hint = 'Deal with what the remote objects to, then push again.';
  if (isSecret) hint = 'The host found a secret in a commit. Revoke it, and follow the instructions of the host.';
  if (isProtected) hint = `${branch} is protected. Push to another branch and open a pull request.`;
  const message = `The remote rejected the push to ${branch} (${reason}).${explanation && `\n${explanation}`}`;
  return upstream('push_rejected', message, hint, {
    branch,
    reason,
    explanation,
    protected: isProtected,
    secret: isSecret,
  });
}
