import fc from 'fast-check';
import { vi } from 'vitest';

/** FUZZ_SEED and FUZZ_RUNS make a longer or another search. */
export const runs = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 1000) };

vi.setConfig({ testTimeout: 300 * runs.numRuns });

const AWKWARD = [
  '',
  ' ',
  '\n',
  '\r\n',
  '\t',
  '\0',
  '\u00a0',
  '\u2028',
  '\ufeff',
  'é',
  '🦊',
  '"',
  "'",
  '\\',
  '0',
  '7',
  '-1',
];

/** A sample with a few stretches cut, repeated, or replaced by pieces of its own grammar. */
export function mutationsOf(samples: string[], pieces: string[]): fc.Arbitrary<string> {
  const place = fc.noBias(fc.nat());
  const change = fc.record({
    at: place,
    length: fc.oneof(fc.nat(2), fc.nat(60)),
    put: fc.option(fc.oneof(fc.constantFrom(...pieces), fc.constantFrom(...AWKWARD)), { freq: 4 }),
  });
  return fc.tuple(fc.constantFrom(...samples), fc.array(change, { maxLength: 4 })).map(([sample, changes]) => {
    const chars = [...sample];
    for (const { at, length, put } of changes) {
      const start = at % (chars.length + 1);
      if (put === null) chars.splice(start, 0, ...chars.slice(start, start + length));
      else chars.splice(start, length, ...put);
    }
    return chars.join('');
  });
}
