import type { ObjectType, Oid } from '../objects/object.ts';

export const PACK_HEADER_LENGTH = 12;
export const CHECKSUM_LENGTH = 20;
/** A size of ten bytes and a base's ID. */
export const MAX_ENTRY_HEADER_LENGTH = 30;

const TYPES = [undefined, 'commit', 'tree', 'blob', 'tag'] as const;
const OFFSET_DELTA = 6;
const REF_DELTA = 7;

/** `size` counts inflated bytes and `length` the header's own. A delta's `base` is an offset in the pack, or an ID. */
export type EntryHeader = { size: number; length: number } & (
  | { type: ObjectType }
  | { type: 'delta'; base: number | Oid }
);

export function encodePackHeader(count: number): Buffer {
  const header = Buffer.from('PACK\0\0\0\x02\0\0\0\0', 'latin1');
  header.writeUInt32BE(count, 8);
  return header;
}

export function parsePackHeader(bytes: Buffer): number {
  if (bytes.length < PACK_HEADER_LENGTH || bytes.compare(encodePackHeader(0), 0, 8, 0, 8) !== 0) {
    throw new Error('it is not a version 2 pack');
  }
  return bytes.readUInt32BE(8);
}

export function encodeEntryHeader(type: ObjectType, size: number): Buffer {
  return encodeTypeAndSize(TYPES.indexOf(type), size);
}

/** The header of a delta whose base starts `distance` bytes before it. */
export function encodeOffsetDelta(size: number, distance: number): Buffer {
  const bytes = [distance % 128];
  for (let rest = Math.floor(distance / 128); rest > 0; rest = Math.floor((rest - 1) / 128)) {
    bytes.unshift(0x80 | ((rest - 1) % 128));
  }
  return Buffer.concat([encodeTypeAndSize(OFFSET_DELTA, size), Buffer.from(bytes)]);
}

function encodeTypeAndSize(code: number, size: number): Buffer {
  const bytes: number[] = [];
  let byte = (code << 4) | (size % 16);
  for (let rest = Math.floor(size / 16); rest > 0; rest = Math.floor(rest / 128)) {
    bytes.push(byte | 0x80);
    byte = rest % 128;
  }
  return Buffer.from([...bytes, byte]);
}

export function parseEntryHeader(bytes: Buffer, offset: number): EntryHeader {
  let length = 0;
  let byte = bytes.readUInt8(length++);
  const code = (byte >> 4) & 7;
  let size = byte & 15;
  for (let scale = 16; byte & 0x80; scale *= 128) {
    byte = bytes.readUInt8(length++);
    size += (byte & 0x7f) * scale;
  }
  if (code === REF_DELTA) {
    return { type: 'delta', size, length: length + 20, base: bytes.toString('hex', length, length + 20) };
  }
  if (code === OFFSET_DELTA) {
    let distance = -1;
    do {
      byte = bytes.readUInt8(length++);
      distance = (distance + 1) * 128 + (byte & 0x7f);
    } while (byte & 0x80);
    if (distance === 0 || distance > offset) throw new Error('a delta points outside its pack');
    return { type: 'delta', size, length, base: offset - distance };
  }
  const type = TYPES[code];
  if (!type) throw new Error(`an entry has the unknown type ${code}`);
  return { type, size, length };
}
