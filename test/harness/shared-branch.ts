import { onTestFinished } from 'vitest';
import { page, paragraphs, repo } from '../../packages/sync/src/branch/branches.fixture.ts';
import { TestGalley } from './galley.ts';
import { startGitServer } from './git-server.ts';

export const about = (first: string, last = 'Call us.') =>
  page('about', { content: paragraphs(first, 'We bake.', last) }) as Record<string, string>;

/** An installation and a real remote that have the same main, with one page. */
export async function sharedBranch() {
  const [server, galley] = [await startGitServer(), await TestGalley.forThisTest()];
  onTestFinished(() => server.stop());
  const remote = server.createRemote();
  const start = remote.commit({ 'galley.json': '{"format": 1}', ...about('We are hiring.') });
  await galley.call('setRemote', { ...repo, url: remote.url, token: remote.token });
  await galley.call('pull', repo);

  return {
    galley,
    remote,
    start,
    /** Commits files with a message, as a site's commit would. */
    async commit(files: Record<string, string | Uint8Array | undefined>, message: string, branch = 'main') {
      const repository = await galley.galley.installation.openRepository('default');
      const [head, draft] = [await repository.readRef(`refs/heads/${branch}`), repository.draft()];
      const changes = new Map(
        Object.entries(files).map(([path, text]) => [path, text ? draft.addBlob(text) : undefined]),
      );
      const author = { name: 'Editor', email: 'editor@example.test' };
      const id = draft.addCommit({ parents: head ? [head] : [], base: head, changes, message, author });
      await draft.save();
      await repository.updateRef(`refs/heads/${branch}`, id, head);
      repository.close();
      return id;
    },
    forceTo: (commit: string, branch = 'main') => remote.git('update-ref', `refs/heads/${branch}`, commit),
    /** Every message and every line of content that the remote's branches have ever had. */
    history: () => remote.git('log', '--branches', '-p', '-m'),
    localAbout: async () => (await galley.files()).get('wordpress/pages/about.json'),
  };
}
