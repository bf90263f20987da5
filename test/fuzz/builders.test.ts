import { expect, it } from 'vitest';
import { meaningOf } from '../../bench/merge/builders/judge.ts';
import { layoutPairFor } from '../../bench/merge/builders/pairs.ts';
import { mergeItem } from '../../packages/merge/src/index.ts';

const SEEDS = Array.from({ length: 28 }, (_, index) => index + 1);

it.each(SEEDS)(
  "gives a builder's generated page both sides' edits or a conflict, from either side: seed %i",
  (seed) => {
    const { base, ours, theirs, right } = layoutPairFor(seed);
    const [merged, mirrored] = [
      { base, ours, theirs },
      { base, ours: theirs, theirs: ours },
    ].map((versions) => {
      const { item, conflicts } = mergeItem('pages/sample', versions);
      return conflicts.length > 0 ? undefined : item;
    });
    expect(merged && meaningOf(merged)).toBe(right && meaningOf(right));
    expect(JSON.stringify(mirrored)).toBe(JSON.stringify(merged));
  },
);
