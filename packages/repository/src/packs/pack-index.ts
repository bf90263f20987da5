import { createHash } from 'node:crypto';
import type { Oid } from '../objects/object.ts';
import { CHECKSUM_LENGTH } from './pack-format.ts';

const SIGNATURE = Buffer.from('ff744f6300000002', 'hex');
const FANOUT = SIGNATURE.length;
const NAMES = FANOUT + 256 * 4;
/** Offsets from here up are kept in a second table, of 64-bit numbers. */
const LARGE = 0x8000_0000;

export interface IndexEntry {
  oid: Oid;
  offset: number;
  crc: number;
}

/** A version 2 `.idx` file. */
export class PackIndex {
  readonly count: number;
  private sortedOffsets: Float64Array | undefined;

  constructor(private readonly bytes: Buffer) {
    if (bytes.length < NAMES || !SIGNATURE.equals(bytes.subarray(0, FANOUT))) throw new Error('not a version 2 index');
    this.count = this.countBelow(256);
    if (bytes.length < NAMES + this.count * 28 + 2 * CHECKSUM_LENGTH) throw new Error('cut short');
  }

  offsetOf(id: Buffer): number | undefined {
    const position = this.lowerBound(id);
    return position < this.count && this.compareAt(position, id) === 0 ? this.offsetAt(position) : undefined;
  }

  oidAt(position: number): Oid {
    return this.bytes.toString('hex', NAMES + position * 20, NAMES + position * 20 + 20);
  }

  startingWith(prefix: string): Oid[] {
    const oids: Oid[] = [];
    let position = this.lowerBound(Buffer.from(prefix.padEnd(40, '0'), 'hex'));
    while (position < this.count && this.oidAt(position).startsWith(prefix)) oids.push(this.oidAt(position++));
    return oids;
  }

  inPackOrder(): IndexEntry[] {
    const entryAt = (position: number) => ({
      oid: this.oidAt(position),
      offset: this.offsetAt(position),
      crc: this.bytes.readUInt32BE(NAMES + this.count * 20 + position * 4),
    });
    return Array.from({ length: this.count }, (_, position) => entryAt(position)).sort((a, b) => a.offset - b.offset);
  }

  /** Where the next entry starts, which is the only record of an entry's compressed length. */
  offsetAfter(offset: number): number | undefined {
    this.sortedOffsets ??= Float64Array.from({ length: this.count }, (_, position) => this.offsetAt(position)).sort();
    const offsets = this.sortedOffsets;
    return offsets[bisect(0, this.count, (position) => (offsets[position] as number) <= offset)];
  }

  private lowerBound(id: Buffer): number {
    const first = id.readUInt8(0);
    return bisect(this.countBelow(first), this.countBelow(first + 1), (position) => this.compareAt(position, id) < 0);
  }

  private compareAt(position: number, id: Buffer): number {
    const at = NAMES + position * 20;
    return this.bytes.readUInt32BE(at) - id.readUInt32BE(0) || this.bytes.compare(id, 0, 20, at, at + 20);
  }

  private countBelow(firstByte: number): number {
    return firstByte === 0 ? 0 : this.bytes.readUInt32BE(FANOUT + (firstByte - 1) * 4);
  }

  private offsetAt(position: number): number {
    const offset = this.bytes.readUInt32BE(NAMES + this.count * 24 + position * 4);
    return offset < LARGE ? offset : Number(this.bytes.readBigUInt64BE(NAMES + this.count * 28 + (offset - LARGE) * 8));
  }
}

export function encodePackIndex(entries: Iterable<IndexEntry>, packChecksum: Buffer): Buffer {
  const sorted = [...entries].sort((a, b) => (a.oid < b.oid ? -1 : 1));
  const count = sorted.length;
  const largeTable = NAMES + count * 28;
  const trailer = largeTable + sorted.filter(({ offset }) => offset >= LARGE).length * 8;
  const bytes = Buffer.alloc(trailer + 2 * CHECKSUM_LENGTH);
  SIGNATURE.copy(bytes);
  let large = 0;
  sorted.forEach(({ oid, crc, offset }, position) => {
    bytes.write(oid, NAMES + position * 20, 'hex');
    bytes.writeUInt32BE(crc, NAMES + count * 20 + position * 4);
    bytes.writeUInt32BE(offset < LARGE ? offset : LARGE + large, NAMES + count * 24 + position * 4);
    if (offset >= LARGE) bytes.writeBigUInt64BE(BigInt(offset), largeTable + large++ * 8);
  });
  for (let first = 0; first < 256; first++) {
    const upTo = bisect(0, count, (position) => bytes.readUInt8(NAMES + position * 20) <= first);
    bytes.writeUInt32BE(upTo, FANOUT + first * 4);
  }
  packChecksum.copy(bytes, trailer);
  const checksum = createHash('sha1').update(bytes.subarray(0, -CHECKSUM_LENGTH)).digest();
  checksum.copy(bytes, trailer + CHECKSUM_LENGTH);
  return bytes;
}

function bisect(start: number, end: number, isBefore: (position: number) => boolean): number {
  let low = start;
  let high = end;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
