import { expect, onTestFinished, test } from 'vitest';
import { startGitServer } from '../harness/git-server.ts';
import { bakery, reword } from './bakery.ts';
import { serve } from './service.ts';
import { Visitor } from './visitor.ts';

const repo = { repo: 'default' };

async function pushed() {
  const [{ staging, galley }, git] = [await bakery(), await startGitServer()];
  onTestFinished(() => git.stop());
  const remote = git.createRemote('bakery');
  await galley.call('setRemote', { ...repo, url: remote.url, token: remote.token });
  await galley.call('push', repo);
  async function commit(from: string, to: string, message: string) {
    await reword(staging, 'about', [from, to]);
    await galley.call('commit', { site: 'staging', message });
  }
  return { galley, remote, commit };
}

test('a force push is shown with its commits, and is followed or overruled', async () => {
  const { galley, remote, commit } = await pushed();
  await commit('thirty years', 'three decades', 'Reword the About page');
  const { head } = await galley.call('push', repo);
  const rewind = () => remote.git('update-ref', 'refs/heads/main', `${head}~1`);
  rewind();
  await galley.call('testRemote', repo);
  const visitor = await Visitor.signedIn(await serve(galley), '/overview');
  const card = visitor.region('staging');
  await visitor.press('Fetch new commits', card);
  await visitor.sees('Reword the About page', card.getByRole('list', { name: 'Dropped commits' }));
  await visitor.inspect('overview-rewritten');
  await visitor.press('Keep the local history', card);
  await visitor.confirm('Keep the local history');
  await visitor.sees('The branch keeps its history.');
  expect((await galley.call('push', repo)).commits).toBe(1);

  rewind();
  await galley.call('fetch', repo);
  await visitor.page.goto('/history');
  await visitor.sees('was rewritten by a force push');
  await visitor.inspect('history-rewritten');
  await visitor.press('Follow the remote');
  await visitor.confirm('Follow the remote');
  await visitor.sees('The branch follows the remote again.');
  expect((await galley.call('log', repo)).commits[0]?.id).toBe(remote.git('rev-parse', 'main'));
});

test('a push that the host refuses offers to fold the commits, and then goes through', async () => {
  const { galley, remote, commit } = await pushed();
  const scan = 'if git log -p $new --not --all | grep -q SAMPLE-KEY; then echo "push protection" >&2; exit 1; fi';
  remote.hook('pre-receive', `read old new ref\n${scan}`);
  await commit('thirty years', 'SAMPLE-KEY', 'Paste a key');
  await commit('SAMPLE-KEY', 'three decades', 'Remove the key');
  const visitor = await Visitor.signedIn(await serve(galley), '/history');
  await visitor.control('Fold unpushed commits').waitFor();
  await visitor.inspect('history-unpushed');
  await visitor.page.goto('/sites/staging?view=unpushed');
  await visitor.press('Push 2 commits');
  await visitor.sees('The host found a secret in a commit.');
  await visitor.inspect('push-refused');
  await visitor.press('Fold unpushed commits');
  await visitor.press('Fold unpushed commits', visitor.page.getByRole('dialog', { name: /into one\?/ }));
  await visitor.press('Push 1 commit');
  await visitor.sees('Nothing to push');
  expect(remote.git('show', 'main:wordpress/pages/about.json')).toContain('three decades');
});
