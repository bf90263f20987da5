import { expect, it } from 'vitest';
import { arrivalOf } from './live-posts.ts';

/** An item on one site, as "live exported applied branch". A dash is nothing. */
function side(versions: string) {
  const [live, exported, applied, branch] = versions.split(' ').map((one) => (one === '-' ? undefined : one));
  return { live, branch, base: exported || applied ? { exported, applied, commit: '' } : undefined };
}

it.each([
  ['equal on both sites, with no index yet', 'a - - -', 'a - - -', 'same'],
  ['different on the two sites, with no index yet', 'b - - -', 'a - - -', undefined],
  ['edited and not committed', 'b a a a', 'a a a a', undefined],
  ['committed and not applied, or rolled back', 'b b b b', 'a a a b', undefined],
  ['applied, with a value that the target could not take', 'b b b b', 'x x b b', 'same'],
  ['applied to both, with a value that neither could take', 'y y b b', 'x x b b', 'same'],
  ['applied, and then edited on the target', 'b b b b', 'c b b b', 'edited'],
  ['applied, and then edited and committed on the target', 'b b b c', 'c c c c', 'edited'],
  ["merged with the target's edit, which has the result", 'b b b m', 'm m m m', 'edited'],
  ["merged with the target's edit, which lacks the result", 'b b b m', 'c c c m', undefined],
  ['edited again while the target is ahead', 'd b b c', 'c c c c', undefined],
  ['edited back to a version that the target no longer has', 'a b b b', 'b b b b', undefined],
])('knows whether a post has arrived that is %s', (_, here, there, expected) => {
  const item = side(here);
  expect(arrivalOf(item.live as string, item, side(there), item.branch)).toBe(expected);
});

it("takes another branch's version for a later one only once that branch has the source's", () => {
  const [item, there] = [side('b b b b'), side('c c c c')];
  expect([arrivalOf('b', item, there, 'a'), arrivalOf('b', item, there, 'b')]).toEqual([undefined, 'edited']);
});
