import { mkdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { hasGit } from '../../../../test/harness/git-server.ts';
import { blobId } from '../index.ts';
import { commitMany, fsck, git, MAIN, openRepository } from '../repository.fixture.ts';

async function withHistory() {
  const repo = await openRepository();
  const [old = '', head = ''] = await commitMany(repo, 2);
  return { repo, old, head };
}

describe('refs', () => {
  it('move only from the value that the caller expects', async () => {
    const { repo, old, head } = await withHistory();
    for (const [next, expected] of [
      [old, undefined],
      [old, old],
      [undefined, old],
    ]) {
      await expect(repo.updateRef(MAIN, next, expected)).rejects.toMatchObject({ code: 'ref_moved' });
    }
    await repo.updateRef(MAIN, undefined, head);
    expect(await repo.readRef(MAIN)).toBeUndefined();
  });

  it('let exactly one of several racing updates win', async () => {
    const repo = await openRepository();
    const oids = await commitMany(repo, 8);
    const results = await Promise.allSettled(oids.map((oid) => repo.updateRef('refs/heads/race', oid, undefined)));
    expect(oids.filter((_, i) => results[i]?.status === 'fulfilled')).toEqual([await repo.readRef('refs/heads/race')]);
  });

  it('refuse a bad name, a missing object, and a name inside or around another', async () => {
    const { repo, head } = await withHistory();
    await repo.updateRef('refs/heads/a/b', head, undefined);
    for (const [name, oid, code] of [
      ['refs/../config', head, 'invalid_ref_name'],
      ['config', head, 'invalid_ref_name'],
      ['refs/heads/new', blobId('absent'), 'object_missing'],
      ['refs/heads/a', head, 'ref_name_clash'],
      ['refs/heads/main/b', head, 'ref_name_clash'],
    ] as const) {
      await expect(repo.updateRef(name, oid, undefined)).rejects.toMatchObject({ code });
    }
  });

  it('take the place of empty folders', async () => {
    const { repo, head } = await withHistory();
    mkdirSync(join(repo.dir, 'refs/heads/a/b'), { recursive: true });
    await repo.updateRef('refs/heads/a', head, undefined);
    expect([...(await repo.listRefs('refs/heads/')).keys()]).toEqual(['refs/heads/a', MAIN]);
  });

  it('wait for a lock that is in use, and break one that was abandoned', async () => {
    const { repo, old, head } = await withHistory();
    const lock = join(repo.dir, `${MAIN}.lock`);
    writeFileSync(lock, '');
    const update = repo.updateRef(MAIN, old, head);
    await sleep(100);
    expect(await repo.listRefs('refs/')).toEqual(new Map([[MAIN, head]]));
    rmSync(lock);
    await update;

    writeFileSync(lock, '');
    utimesSync(lock, 0, 0);
    await repo.updateRef(MAIN, head, old);
    expect(await repo.readRef(MAIN)).toBe(head);
  });

  it('report a damaged file instead of calling the branch absent', async () => {
    const { repo } = await withHistory();
    writeFileSync(join(repo.dir, MAIN), '');
    await expect(repo.readRef(MAIN)).rejects.toMatchObject({ code: 'repository_corrupt' });
  });

  it.skipIf(!hasGit)('are read, moved and removed after Git has packed them', async () => {
    const { repo, old, head } = await withHistory();
    git(repo, 'tag', '-a', '-m', 'One', 'v1', old);
    git(repo, 'tag', '-a', '-m', 'Two', 'v2', head);
    git(repo, 'branch', 'side', old);
    git(repo, 'pack-refs', '--all');
    await repo.updateRef('refs/heads/side', head, old);
    expect(Object.fromEntries(await repo.listRefs('refs/heads/'))).toEqual({ [MAIN]: head, 'refs/heads/side': head });
    await repo.updateRef('refs/heads/side', undefined, head);
    await repo.updateRef('refs/tags/v1', undefined, await repo.readRef('refs/tags/v1'));
    expect(git(repo, 'show-ref', '-d').replace(/^\w+ /gm, '')).toBe(`${MAIN}\nrefs/tags/v2\nrefs/tags/v2^{}`);
    expect(fsck(repo)).toBe('');
  });
});
