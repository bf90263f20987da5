import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { type GitServer, hasGit, startGitServer, type TestRemote } from '../../../../test/harness/git-server.ts';
import { pushBranch } from '../index.ts';
import { commitFiles, fsck, noise, openRepository, pages } from '../repository.fixture.ts';

const inSteps = { branch: 'main', stepBytes: 250_000 };
const photos = Object.fromEntries(Array.from({ length: 9 }, (_, n) => [`media/${n}.jpg`, noise(100_000, n)]));
const requests = ({ exchanges }: TestRemote) =>
  exchanges.filter(({ endpoint }) => endpoint === 'git-receive-pack').map(({ bytesIn }) => bytesIn);
const total = (sizes: number[]) => sizes.reduce((sum, size) => sum + size, 0);

describe.skipIf(!hasGit)('a push in steps', () => {
  let server: GitServer;
  beforeAll(async () => {
    server = await startGitServer();
  });
  afterEach(() => server.intercept(undefined));
  afterAll(() => server.stop());

  async function committed(files = photos) {
    const [repo, remote] = [await openRepository(), server.createRemote()];
    const head = await commitFiles(repo, { ...pages(20), ...files });
    const expectArrived = () => {
      expect(remote.git('for-each-ref', '--format=%(refname) %(objectname)')).toBe(`refs/heads/main ${head}`);
      expect([fsck(remote), fsck(repo)]).toEqual(['', '']);
    };
    return { repo, remote, expectArrived };
  }

  it('delivers one large commit in bounded requests, each file once, and leaves only the branch', async () => {
    const { repo, remote, expectArrived } = await committed();
    await pushBranch(repo, remote, inSteps);
    expectArrived();
    expect(Math.max(...requests(remote))).toBeLessThan(inSteps.stepBytes);
    expect(total(requests(remote))).toBeLessThan(920_000);
  });

  it('sends a file that is larger than a step alone', async () => {
    const { repo, remote, expectArrived } = await committed({ ...photos, 'film.mp4': noise(400_000, 99) });
    await pushBranch(repo, remote, inSteps);
    expectArrived();
    expect(Math.max(...requests(remote))).toBeLessThan(402_000);
  });

  it('goes on from where it was cut off', async () => {
    const { repo, remote, expectArrived } = await committed();
    server.intercept(({ method, socket }) => method === 'POST' && requests(remote).length === 3 && !!socket.destroy());
    await expect(pushBranch(repo, remote, inSteps)).rejects.toMatchObject({ code: 'remote_unreachable' });
    expect(remote.git('branch')).toBe('');
    server.intercept(undefined);
    await pushBranch(repo, remote, inSteps);
    expectArrived();
    expect(total(requests(remote))).toBeLessThan(920_000);
  });

  it('sends everything at once to a remote that takes only branches', async () => {
    const { repo, remote, expectArrived } = await committed();
    remote.hook('update', 'case "$1" in refs/heads/*) ;; *) exit 1 ;; esac');
    await pushBranch(repo, remote, inSteps);
    expectArrived();
    expect(requests(remote)).toHaveLength(2);
  });

  it("leaves another installation's unfinished push alone", async () => {
    const { repo, remote } = await committed();
    const theirs = 'refs/galley/upload-0123456789abcdef';
    remote.git('update-ref', theirs, remote.commit({ a: 'a' }, { branch: 'other' }));
    await pushBranch(repo, remote, inSteps);
    expect(remote.git('for-each-ref', '--format=%(refname)', 'refs/galley')).toBe(theirs);
  });
});
