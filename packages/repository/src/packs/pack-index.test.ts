import { describe, expect, it } from 'vitest';
import { encodePackIndex, PackIndex } from './pack-index.ts';

describe('a pack index', () => {
  const entries = [
    { oid: 'ff'.repeat(20), offset: 12, crc: 0 },
    { oid: `${'00'.repeat(19)}02`, offset: 2 ** 31, crc: 0 },
    { oid: `${'00'.repeat(19)}01`, offset: 2 ** 33, crc: 0 },
  ];
  const bytes = encodePackIndex(entries, Buffer.alloc(20));

  it('keeps offsets past 2 GiB, and tells IDs apart by their last byte', () => {
    const index = new PackIndex(bytes);
    expect(entries.map(({ oid }) => index.offsetOf(Buffer.from(oid, 'hex')))).toEqual([12, 2 ** 31, 2 ** 33]);
    expect(index.offsetOf(Buffer.alloc(20))).toBeUndefined();
    expect(entries.map(({ offset }) => index.offsetAfter(offset))).toEqual([2 ** 31, 2 ** 33, undefined]);
  });

  it('refuses a file that was cut short', () => {
    expect(() => new PackIndex(bytes.subarray(0, 1100))).toThrow('cut short');
  });
});
