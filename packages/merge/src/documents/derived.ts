import { wordingOf } from '../blocks/block-reader.ts';
import { isWellFormed } from '../blocks/parse.ts';
import { decodeEntities } from '../diff/summary.ts';
import { mergeWords, splitWords } from '../text/words.ts';
import { asMap } from '../values/keyed.ts';
import { type Sides, sideWithAllChanges } from '../versions.ts';
import { allOf } from './adapter.ts';
import type { Builder } from './builder.ts';

/**
 * The copy of a document's text that a builder keeps in the content, for search. Only the builder can render it, and
 * does at the next save. Until then it is whichever says most nearly what the merged document does: both sides' edits to
 * it, or one side's copy.
 */
export function mergeCopy(copies: Sides<string>, documents: Sides<unknown>, merged: unknown, builder: Builder): string {
  const { base, ours, theirs } = copies;
  const side = sideWithAllChanges(copies);
  const joined = side ? copies[side] : base === undefined ? undefined : mergeWords({ base, ours, theirs });
  const candidates = [...(joined !== undefined && isWellFormed(joined) ? [joined] : []), ...[ours, theirs].sort()];

  const elementsIn = (stored: unknown) => allOf(builder.read(stored) ?? []);
  const ourOwns = new Set(elementsIn(documents.ours).map(({ own }) => own));
  const agreed = new Set(elementsIn(documents.theirs).flatMap(({ own }) => (ourOwns.has(own) ? [own] : [])));
  const wordsIn = (stored: unknown) =>
    elementsIn(stored).flatMap((one) => (agreed.has(one.own) ? [] : builder.textsOf(one).flatMap(splitWords)));
  const wanted = new Set(wordsIn(merged));
  const disputed = [...new Set([...wordsIn(documents.ours), ...wordsIn(documents.theirs)])];
  const faults = candidates.map((copy) => {
    const words = new Set(splitWords(decodeEntities(wordingOf(copy))));
    return disputed.filter((word) => words.has(word) !== wanted.has(word)).length;
  });
  return candidates[faults.indexOf(Math.min(...faults))] as string;
}

/** One attribute of all a document's elements, joined as the builder does at a save. Undefined if none has it. */
export function collect(attribute: string, stored: unknown, builder: Builder): string | undefined {
  const values = allOf(builder.read(stored) ?? []).map(
    (element) => asMap(builder.adapter.fieldsOf(element)).get(attribute) ?? '',
  );
  return values.join('') || undefined;
}
