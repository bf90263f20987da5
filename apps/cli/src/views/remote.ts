import { counted, type OutputOf } from '@galley/sync';
import { withoutControlCodes } from '../terminal.ts';
import { shortCommit, warningLines } from './changes.ts';

export function remoteView({ name, remote }: OutputOf<'getRemote'>): string[] {
  if (!remote) return [withoutControlCodes(`${name} has no remote.`)];
  const { url, hasToken, provider, apiUrl, checkEvery, hasWebhookSecret, webhookPath } = remote;
  return [
    `The remote of ${name} is ${url}${hasToken ? '' : ', with no token'}.`,
    `  Provider  ${provider}${apiUrl ? `, at ${apiUrl}` : ''}`,
    `  Check     ${checkEvery ?? 'off'}`,
    `  Webhook   ${hasWebhookSecret ? webhookPath : 'off'}`,
  ].map(withoutControlCodes);
}

export function remoteTestView({ url, branch, state, branches, warnings }: OutputOf<'testRemote'>): string[] {
  const found = {
    ready: `It has the branch ${branch}.`,
    empty: 'It is empty; the first push fills it, or `galley remote init` starts it.',
    missing_branch: `It has no branch ${branch}, only ${branches.slice(0, 10).join(', ')}; a push creates it.`,
  };
  return [withoutControlCodes(`${url} can be read and written. ${found[state]}`), ...warningLines(warnings)];
}

export function initView({ branch, commit }: OutputOf<'initRemote'>): string[] {
  return [
    withoutControlCodes(
      commit ? `Started the remote's ${branch} with ${shortCommit(commit)}.` : `The remote has ${branch} already.`,
    ),
  ];
}

export function remoteResetView({ branch, commit, changes }: OutputOf<'resetRemote'>): string[] {
  if (!commit) return [withoutControlCodes(`The remote's ${branch} has no managed files.`)];
  return [
    withoutControlCodes(
      `Removed ${counted(changes.length, 'item')} from the remote's ${branch} with ${shortCommit(commit)}.`,
    ),
    'No site has changed, but a pull and an apply would remove them there too.',
    `To undo it: galley pull, galley revert ${shortCommit(commit)}, galley push`,
  ];
}

export function webhookView({ path, url, secret }: OutputOf<'setWebhook'>): string[] {
  return [
    'Add a webhook for push events on the host:',
    withoutControlCodes(`  Address  ${url ?? `${path}, after the service's public address`}`),
    `  Secret   ${secret ? `${secret}  (not shown again)` : 'as given'}`,
  ];
}
