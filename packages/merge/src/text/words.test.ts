import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { diffWords, type WordMark } from './words.ts';

const marked = (before: string, after: string) =>
  diffWords(before, after)
    .filter(({ mark }) => mark !== 'same')
    .map(({ text }) => text);

describe('word marks', () => {
  it.each([
    ['We have forty people', 'We have fifty people', 'forty', 'fifty'],
    ['Нас сорок человек', 'Нас пятьдесят человек', 'сорок', 'пятьдесят'],
    ['私は東京に住む', '私は大阪に住む', '東京', '大阪'],
    ['See {{@id:pages/about}}', 'See {{@id:pages/team}}', '{{@id:pages/about}}', '{{@id:pages/team}}'],
    ['Hello 👩‍🚀', 'Hello 👩‍🍳', '👩‍🚀', '👩‍🍳'],
    ['a big red door', 'a small blue door', 'big red', 'small blue'],
  ])('mark whole words in “%s”', (before, after, ...words) => {
    expect(marked(before, after)).toEqual(words);
  });

  it('join to both texts again', () => {
    const text = fc.string({
      unit: fc.oneof(
        fc.constantFrom(' ', 'a', '<b>', '{{@', '}}', '東京'),
        fc.string({ unit: 'grapheme', maxLength: 1 }),
      ),
    });
    const without = (marks: WordMark[], left: string) =>
      marks
        .filter(({ mark }) => mark !== left)
        .map(({ text }) => text)
        .join('');
    const property = fc.property(text, text, (before, after) => {
      const marks = diffWords(before, after);
      expect([without(marks, 'added'), without(marks, 'removed')]).toEqual([before, after]);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
