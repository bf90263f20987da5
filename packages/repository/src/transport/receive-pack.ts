import type { Oid } from '../objects/object.ts';
import type { Connection } from './connection.ts';
import type { Advertisement } from './discovery.ts';
import { FLUSH, pktLine, readLines, readSideBand } from './pkt-line.ts';
import { notGit } from './remote-errors.ts';

const ABSENT = '0'.repeat(40);

/** Undefined stands for an absent ref. */
export interface RefUpdate {
  ref: string;
  from: Oid | undefined;
  to: Oid | undefined;
}

export interface Refusal {
  /** Undefined if the remote said neither yes nor no. */
  reason: string | undefined;
  explanation: string;
}

/** Asks the remote to move one ref. Returns nothing if it has. */
export async function updateRemoteRef(
  connection: Connection,
  advertised: Advertisement,
  { ref, from, to }: RefUpdate,
  pack: () => Iterable<Buffer> = () => [],
): Promise<Refusal | undefined> {
  const capabilities = advertised.capabilities('report-status', 'side-band-64k', 'quiet');
  if (!capabilities.includes('report-status')) throw notGit(connection.url, 'it does not report the result of a push');
  const answer = await connection.call('git-receive-pack', function* () {
    yield Buffer.from(pktLine(`${from ?? ABSENT} ${to ?? ABSENT} ${ref}\0 ${capabilities.join(' ')}`) + FLUSH);
    yield* pack();
  });

  const report: Buffer[] = [];
  const hasSideBand = capabilities.includes('side-band-64k');
  const explanation = hasSideBand ? await readSideBand(connection, answer, (data) => report.push(data)) : '';
  const lines = await readLines(connection, hasSideBand ? report : answer);
  if (lines.includes('unpack ok') && lines.includes(`ok ${ref}`)) return undefined;
  const after = (start: string) => lines.find((line) => line.startsWith(start))?.slice(start.length);
  return { reason: lines.includes('unpack ok') ? after(`ng ${ref} `) : after('unpack '), explanation };
}
