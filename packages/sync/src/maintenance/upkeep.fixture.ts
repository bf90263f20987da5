import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import type { TestGalley } from '../../../../test/harness/galley.ts';
import { emptyRemote } from '../../../../test/harness/test-service.ts';
import { diverged, page, repo } from '../branch/branches.fixture.ts';

export function temporaryFolder(): string {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'galley-upkeep-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** An installation with history, a stopped merge, a remote, a token and a setting. */
export async function livedIn() {
  const { galley, conflicts } = await diverged(page('a'), page('a', { title: 'Ours' }), page('a', { title: 'Thëirs' }));
  await conflicts();
  const remote = await emptyRemote();
  await galley.call('setRemote', { ...repo, url: remote.url, token: 'the-token-of-the-remote' });
  await galley.call('setSettings', { retentionDays: 30 });
  const { token } = await galley.call('createToken', { name: 'deploy', role: 'editor' });
  return { galley, remote, token };
}

/** All of it that a user can see. */
export async function everything(galley: Pick<TestGalley, 'call'>) {
  return [
    await galley.call('log', repo),
    await galley.call('listConflicts', repo),
    await galley.call('getRemote', repo),
    await galley.call('listOperations', { limit: 1000 }),
    await galley.call('listTokens', {}),
    await galley.call('getSettings', {}),
    await galley.call('listSchedules', {}),
  ];
}
