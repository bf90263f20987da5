import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { align, diffSequences } from './align.ts';

function longestCommon(a: number[], b: number[]): number {
  let row = Array<number>(b.length + 1).fill(0);
  for (const item of a) {
    const next = [0];
    for (const [index, other] of b.entries()) {
      next.push(
        item === other ? (row[index] as number) + 1 : Math.max(row[index + 1] as number, next[index] as number),
      );
    }
    row = next;
  }
  return row.at(-1) as number;
}

describe('an alignment', () => {
  it('is as long as can be while the sequences are close', () => {
    const short = fc.array(fc.nat(4), { maxLength: 30 });
    const property = fc.property(short, short, (a, b) => {
      expect(align(a, b).length).toBe(longestCommon(a, b));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it.each([3, 2000])('turns one sequence into the other however far apart they are (%i different items)', (kinds) => {
    const long = fc.array(fc.nat(kinds).map(String), { maxLength: 1500, size: 'max' });
    const property = fc.property(long, long, (a, b) => {
      const patched = diffSequences(a, b).reduceRight(
        (items, { start, end, from, to }) => items.toSpliced(start, end - start, ...b.slice(from, to)),
        a,
      );
      expect(patched).toEqual(b);
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });
});
