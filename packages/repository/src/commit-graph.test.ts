import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { hasGit } from '../../../test/harness/git-server.ts';
import { readGraphCache } from './graph-cache.ts';
import { blobId, type Oid, type Repository } from './index.ts';
import { author, commitMany, git, openRepository } from './repository.fixture.ts';

/** Each row is a commit: its time in seconds, and the rows of its parents. */
async function build(repo: Repository, rows: [number, number[]][]): Promise<Oid[]> {
  const draft = repo.draft();
  const oids: Oid[] = [];
  for (const [seconds, parentRows] of rows) {
    const parents = parentRows.flatMap((row) => oids[row] ?? []);
    const time = new Date(1_700_000_000_000 + seconds * 1000);
    oids.push(
      draft.addCommit({ parents, base: undefined, changes: new Map(), message: `${oids.length}`, author, time }),
    );
  }
  await draft.save();
  return oids;
}

describe('the commit graph', () => {
  it('finds both bases of a criss-cross merge, and none for unrelated histories', async () => {
    const repo = await openRepository();
    const parents = [[], [0], [0], [1, 2], [2, 1], []];
    const [, left, right, a = '', b = '', unrelated = ''] = await build(repo, [...parents.entries()]);
    expect(repo.mergeBases(a, b)).toEqual([right, left]);
    expect(repo.mergeBases(a, unrelated)).toEqual([]);
    expect([...repo.history([a, b])].map(({ message }) => message)).toEqual(['4', '3', '2', '1', '0']);
  });

  it('answers for a long history, absent heads and unknown candidates', async () => {
    const repo = await openRepository();
    const oids = await commitMany(repo, 5000);
    const [root = '', middle = '', head = ''] = [oids[0], oids[2499], oids[4999]];
    expect(repo.inHistory(middle, [root, middle, head, blobId('unknown'), ''])).toEqual(new Set([root, middle]));
    expect(repo.inHistory(undefined, [root]).size).toBe(0);
    expect(repo.aheadBehind(middle, head)).toEqual({ ahead: 0, behind: 2500 });
    expect(repo.aheadBehind(head, undefined)).toEqual({ ahead: 5000, behind: 0 });
  });

  it('leaves a long history in a cache that a new process trusts only while it is whole', async () => {
    const repo = await openRepository();
    const [root = '', ...others] = await commitMany(repo, 100, 'cached');
    const head = others.at(-1) as Oid;
    repo.aheadBehind(head, root);
    repo.close();
    expect(readGraphCache(repo.dir).get(head)).toMatchObject({ parents: [others.at(-2)], generation: 100 });

    const aheadInNewProcess = async () => {
      vi.resetModules();
      const fresh = await (await import('./repository.ts')).Repository.open(repo.dir);
      const reads = vi.spyOn(fresh.objects, 'read');
      const { ahead } = fresh.aheadBehind(head, root);
      fresh.close();
      return { ahead, reads: reads.mock.calls.length };
    };
    expect(await aheadInNewProcess()).toEqual({ ahead: 99, reads: 10 });
    truncateSync(join(repo.dir, 'galley-commits'), 3000);
    expect(await aheadInNewProcess()).toEqual({ ahead: 99, reads: 100 });
  });

  it('does not answer for a commit that only another repository has', async () => {
    const [repo, empty] = [await openRepository(), await openRepository()];
    const [head = ''] = await commitMany(repo, 1);
    repo.mergeBases(head, head);
    expect(() => empty.inHistory(head, [head])).toThrow(expect.objectContaining({ code: 'object_missing' }));
  });

  it.skipIf(!hasGit)('agrees with native Git on any graph, whatever the clocks said', async () => {
    const repo = await openRepository();
    const row = fc.tuple(fc.nat(4), fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 3 }));
    const property = fc.asyncProperty(fc.array(row, { minLength: 12, maxLength: 20 }), async (rows) => {
      const oids = await build(
        repo,
        rows.map(([seconds, steps], i) => [seconds, steps.map((step) => i - step)]),
      );
      const [a = '', b = ''] = oids.slice(-2);
      const bases = repo.mergeBases(a, b).sort();
      const ofB = git(repo, 'rev-list', b).split('\n');
      const ofA = git(repo, 'rev-list', a).split('\n');
      const common = ofA.filter((oid) => ofB.includes(oid));
      expect(bases).toEqual(common.length > 0 ? git(repo, 'merge-base', '--all', a, b).split('\n').sort() : []);
      for (const head of [oids[6], a, b]) {
        const ancestors = git(repo, 'rev-list', head as Oid).split('\n');
        const some = oids.filter((_, i) => i % 3 === 2);
        expect(repo.inHistory(head, some)).toEqual(new Set(some.filter((oid) => ancestors.includes(oid))));
      }
      expect(repo.inHistory(a, oids)).toEqual(new Set(ofA));
      expect(repo.aheadBehind(a, b)).toEqual({ ahead: ofA.length - common.length, behind: ofB.length - common.length });

      const history = [...repo.history([a, b])];
      const order = history.map(({ oid }) => oid);
      expect(order.toSorted()).toEqual([...new Set([...ofA, ...ofB])].sort());
      expect(history.filter(({ parents }, i) => parents.some((parent) => order.indexOf(parent) < i))).toEqual([]);
    });
    await fc.assert(property, { seed: 1, numRuns: 25 });
  });
});
