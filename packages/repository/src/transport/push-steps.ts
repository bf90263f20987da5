import { randomBytes } from 'node:crypto';
import type { Oid } from '../objects/object.ts';
import { readTree } from '../objects/tree.ts';
import type { Repository } from '../repository.ts';
import type { Connection } from './connection.ts';
import type { Advertisement } from './discovery.ts';
import { streamPack } from './outgoing-pack.ts';
import { updateRemoteRef } from './receive-pack.ts';
import { UPLOADS } from './remote.ts';

/** Under the 100 MB at which common proxies refuse a request, and far under the hosts' limits on a push. */
const STEP_BYTES = 90_000_000;

const author = { name: 'Galley', email: 'galley@localhost' };

/**
 * Sends the files of a large push ahead of its commits, so that the history is not cut up to fit. A remote takes blobs
 * only as part of a commit, so each step has one that merely holds them, on a ref that is removed afterwards.
 */
export class PushSteps {
  /** The upload refs that this repository made. They are never fetched, so it has the commits of only its own. */
  private readonly refs: Map<string, Oid>;

  constructor(
    private readonly repo: Repository,
    private readonly connection: Connection,
    private readonly advertised: Advertisement,
  ) {
    this.refs = new Map([...advertised.uploads].filter(([, carrier]) => repo.has(carrier)));
  }

  /** Goes on from where an earlier push was cut off, and returns the objects that are still to be sent. */
  async sendAhead(oids: Oid[], stepBytes = STEP_BYTES): Promise<Oid[]> {
    const { repo, connection, advertised } = this;
    const unsent = new Set(oids);
    for (const carrier of repo.graph.reachable(this.refs.values())) {
      for (const { oid } of readTree(repo.objects, repo.readCommit(carrier).tree).values()) unsent.delete(oid);
    }
    if (advertised.capabilities('delete-refs').length === 0) return [...unsent];

    const ref = UPLOADS + randomBytes(8).toString('hex');
    for (const blobs of planSteps(repo, [...unsent], stepBytes)) {
      const from = this.refs.get(ref);
      const to = await this.carrierOf(blobs, from);
      const onSent = (done: number) =>
        connection.report('sending', oids.length - unsent.size + Math.min(done, blobs.length), oids.length);
      const pack = () => streamPack(repo.objects, [...blobs, repo.readCommit(to).tree, to], onSent);
      // A remote that allows no such ref may still take everything at once.
      if (await updateRemoteRef(connection, advertised, { ref, from, to }, pack)) break;
      this.refs.set(ref, to);
      for (const blob of blobs) unsent.delete(blob);
    }
    return [...unsent];
  }

  /** The push has succeeded by now, and the next one removes what this one cannot. */
  async clearAway(): Promise<void> {
    for (const [ref, from] of this.refs) {
      await updateRemoteRef(this.connection, this.advertised, { ref, from, to: undefined }).catch(() => {});
    }
  }

  private async carrierOf(blobs: Oid[], parent: Oid | undefined): Promise<Oid> {
    const draft = this.repo.draft();
    try {
      const changes = new Map(blobs.map((blob) => [blob, blob]));
      const parents = parent ? [parent] : [];
      const commit = draft.addCommit({ parents, base: undefined, changes, message: 'Carry part of a push', author });
      await draft.save();
      return commit;
    } finally {
      draft.discard();
    }
  }
}

/** Splits off groups of blobs to send ahead of a push, until the rest fits one step. A larger blob goes alone. */
function planSteps(repo: Repository, oids: Oid[], stepBytes: number): Oid[][] {
  const objects = oids.map((oid) => ({ oid, ...repo.objects.weigh(oid) }));
  let rest = objects.reduce((sum, { weight }) => sum + weight, 0);
  const steps: Oid[][] = [];
  if (rest <= stepBytes) return steps;
  let room = 0;
  for (const { oid, weight } of objects.filter(({ type }) => type === 'blob').sort((a, b) => b.weight - a.weight)) {
    if (weight > room) {
      if (rest <= stepBytes) break;
      steps.push([]);
      room = stepBytes;
    }
    steps.at(-1)?.push(oid);
    room -= weight;
    rest -= weight;
  }
  return steps;
}
