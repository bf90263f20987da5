import { diffSequences } from '../sequence/align.ts';
import { chunksOf, mergeChunk } from '../sequence/chunks.ts';
import { mapVersions, type Versions } from '../versions.ts';

export interface WordMark {
  mark: 'same' | 'removed' | 'added';
  text: string;
}

export const TOKEN = String.raw`\{\{@(?:@|[a-z]+(?::[^{}|\n]*)?(?:\|[a-z]+){0,8}\}\})`;
export const TAG = '<[a-zA-Z/!][^<>]*>';
/** The scripts that put no spaces between words. */
export const UNSPACED = ['Han', 'Hiragana', 'Katakana', 'Thai', 'Lao', 'Khmer', 'Myanmar']
  .map((script) => `\\p{sc=${script}}`)
  .join('')
  .concat('ー');
const LETTER = String.raw`(?:(?![${UNSPACED}])[\p{L}\p{N}\p{M}_])`;

const PICTURE = String.raw`\p{RI}{2}|\p{ExtPict}(?:[\p{M}\p{EMod}]|\u200d\p{ExtPict}){0,20}`;
// Intl.Segmenter takes time for each segment that grows with the text, so it is given short runs only.
const WORD = new RegExp(
  String.raw`${TOKEN}|${TAG}|&#?\w{1,32};|([${UNSPACED}]{1,256})|${LETTER}{1,256}(?:['’]${LETTER}{1,32})?|\s+|${PICTURE}|[^]`,
  'gu',
);
const segmenter = new Intl.Segmenter('und', { granularity: 'word' });

/** Words, spaces and signs, which join to the text again. A token, a tag and an entity each stay whole. */
export function splitWords(text: string): string[] {
  const words: string[] = [];
  for (const [word, unspaced] of text.matchAll(WORD)) {
    if (!unspaced) words.push(word);
    else for (const { segment } of segmenter.segment(unspaced)) words.push(segment);
  }
  return words;
}

export function diffWords(before: string, after: string): WordMark[] {
  const [old, current] = [splitWords(before), splitWords(after)];
  const marks: WordMark[] = [];
  let [removed, added, at] = ['', '', 0];
  const flush = (same: string) => {
    if (removed) marks.push({ mark: 'removed', text: removed });
    if (added) marks.push({ mark: 'added', text: added });
    if (same) marks.push({ mark: 'same', text: same });
    [removed, added] = ['', ''];
  };
  for (const { start, end, from, to } of diffSequences(old, current)) {
    const between = old.slice(at, start).join('');
    // A lone space between two changed words reads better as part of one change.
    if (between === ' ' && removed && added) [removed, added] = [`${removed} `, `${added} `];
    else flush(between);
    removed += old.slice(start, end).join('');
    added += current.slice(from, to).join('');
    at = end;
  }
  flush(old.slice(at).join(''));
  return marks;
}

/** Undefined where the sides changed the same words. */
export function mergeWords(versions: Versions<string>): string | undefined {
  const chunks = chunksOf(mapVersions(versions, splitWords)).map(mergeChunk);
  return chunks.includes(undefined) ? undefined : chunks.flat().join('');
}

const MEANINGFUL = /[\p{L}\p{N}\p{ExtPict}]/u;
const SHORT = 8;

/** What texts are compared by: words, and past the first few also pairs of words, as long texts share many by chance. */
export function featuresOfText(text: string): string[] {
  const words = splitWords(text.toLowerCase()).filter((word) => MEANINGFUL.test(word));
  return words.concat(words.slice(SHORT).map((word, index) => `${words[SHORT + index - 1]} ${word}`));
}
