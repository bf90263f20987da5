import type { Connection } from './connection.ts';
import { remoteFailed } from './remote-errors.ts';

export const FLUSH = '0000';
const MAX_MESSAGES = 64 * 1024;

export function pktLine(text: string): string {
  return (Buffer.byteLength(text) + 4).toString(16).padStart(4, '0') + text;
}

/** Yields each packet's payload, and skips flushes. */
async function* readPackets(
  connection: Connection,
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
): AsyncIterable<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    rest = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    while (rest.length >= 4) {
      const digits = rest.toString('latin1', 0, 4);
      if (!/^[0-9a-f]{4}$/i.test(digits)) throw remoteFailed(connection.url, 'its answer is garbled.');
      const length = Math.max(4, Number.parseInt(digits, 16));
      if (rest.length < length) break;
      const payload = rest.subarray(4, length);
      rest = rest.subarray(length);
      if (payload.toString('latin1', 0, 4) === 'ERR ') {
        throw remoteFailed(connection.url, connection.quote(payload.toString('utf8', 4)));
      }
      if (payload.length > 0) yield payload;
    }
  }
  if (rest.length > 0) throw remoteFailed(connection.url, 'its answer was cut short.');
}

/** Hands the data channel of a side-band answer to `onData`, and returns what the remote said to the user. */
export async function readSideBand(
  connection: Connection,
  chunks: AsyncIterable<Buffer>,
  onData: (data: Buffer) => void,
): Promise<string> {
  const messages: Buffer[] = [];
  let size = 0;
  const said = () => connection.quote(Buffer.concat(messages).toString());
  for await (const packet of readPackets(connection, chunks)) {
    const [channel] = packet;
    const data = packet.subarray(1);
    if (channel === 1) onData(data);
    if (channel === 3 || (channel === 2 && size < MAX_MESSAGES)) {
      messages.push(Buffer.from(data));
      size += data.length;
    }
    if (channel === 3) throw remoteFailed(connection.url, said());
  }
  return said();
}

export async function readLines(
  connection: Connection,
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
): Promise<string[]> {
  const lines: string[] = [];
  for await (const packet of readPackets(connection, chunks)) lines.push(packet.toString().trimEnd());
  return lines;
}
