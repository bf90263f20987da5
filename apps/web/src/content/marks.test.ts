import { expect, test } from 'vitest';
import { folded, marksBetween, marksOf, type ShownSide } from './marks.ts';

const SIGNS = { same: '', added: '+', removed: '-' };
const shown = (before: string, after: string, side: ShownSide) =>
  marksOf(marksBetween(before, after), side)
    .map(({ mark, text }) => SIGNS[mark] + text + SIGNS[mark])
    .join('');

test('each side marks its own words, and neighbouring words as one', () => {
  expect(shown('for thirty years now', 'for three decades now', 'before')).toBe('for -thirty years- now');
  expect(shown('for thirty years now', 'for three decades now', 'after')).toBe('for +three decades+ now');
});

test('a text shown alone marks words that were cut, but not those that were replaced', () => {
  expect(shown('We are not open on Monday', 'We are open on Sunday', 'alone')).toBe('We are -not -open on +Sunday+');
});

test('a long stretch folds to whole words at the ends that touch an edit', () => {
  expect(folded('short', { start: true, end: true })).toBeUndefined();
  expect(folded('barley '.repeat(100).trim(), { start: false, end: true })).toEqual([
    '',
    expect.stringMatching(/^(barley ){10,20}barley$/),
  ]);
});
