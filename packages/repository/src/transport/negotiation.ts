import type { Oid } from '../objects/object.ts';
import type { Repository } from '../repository.ts';
import type { Connection } from './connection.ts';
import type { Advertisement } from './discovery.ts';
import { FLUSH, pktLine, readLines } from './pkt-line.ts';

const FIRST_BATCH = 128;
const MAX_BATCH = 8192;
const CAPABILITIES = ['multi_ack_detailed', 'side-band-64k', 'thin-pack', 'ofs-delta', 'no-progress'];

/** Finds out which of our commits the remote has too. HTTP keeps no state, so each request repeats what is known. */
export class Negotiation {
  /** Commits on both sides. Their ancestors are implied. */
  readonly common: Oid[];
  /** The remote's heads that we lack. */
  readonly wants: Oid[];
  private undecided: Oid[] = [];

  constructor(
    private readonly repo: Repository,
    private readonly connection: Connection,
    private readonly remote: Advertisement,
  ) {
    const heads = [...new Set(remote.branches.values())];
    repo.objects.packs.rescan();
    this.common = heads.filter((oid) => repo.objects.hasWithoutRescan(oid));
    this.wants = heads.filter((oid) => !this.common.includes(oid));
  }

  /** Asks about the history of `heads`, nearest first, until only a batch that fits the final request is left. */
  narrow(heads: Oid[]): Promise<void> {
    return this.ask(heads, FIRST_BATCH);
  }

  /** Asks about the history of `heads` until every commit is decided. */
  settle(heads: Oid[]): Promise<void> {
    return this.ask(heads, 0);
  }

  finalRequest(): Buffer {
    return this.request(this.undecided, pktLine('done\n'));
  }

  private async ask(heads: Oid[], leftOver: number): Promise<void> {
    const { graph } = this.repo;
    this.undecided = [...graph.reachable(heads, graph.reachable(this.common))];
    if (this.wants.length === 0 || this.remote.capabilities('multi_ack_detailed').length === 0) return;
    for (let size = FIRST_BATCH; this.undecided.length > leftOver; size = Math.min(size * 4, MAX_BATCH)) {
      const batch = this.undecided.splice(0, size);
      const answer = await this.connection.call('git-upload-pack', this.request(batch, FLUSH));
      const lines = new Set(await readLines(this.connection, answer));
      this.common.push(...batch.filter((oid) => lines.has(`ACK ${oid} common`)));
      const shared = graph.reachable(this.common);
      this.undecided = this.undecided.filter((oid) => !shared.has(oid));
    }
  }

  private request(haves: Oid[], ending: string): Buffer {
    const capabilities = this.remote.capabilities(...CAPABILITIES).join(' ');
    const lines = [
      ...this.wants.map((oid, i) => pktLine(i === 0 ? `want ${oid} ${capabilities}\n` : `want ${oid}\n`)),
      FLUSH,
      ...[...this.common, ...haves].map((oid) => pktLine(`have ${oid}\n`)),
      ending,
    ];
    return Buffer.from(lines.join(''));
  }
}
