import { describe, expect, it } from 'vitest';
import { block, blocks, clean, group, mergeContent, p } from '../pages.fixture.ts';

const [start, end, news] = [p('Welcome to the shop.'), p('Write to us.'), p('Quite new.')];
const [hours, prices, map] = [p('We open at nine.'), p('Repairs cost ten euros.'), p('Find us by the river.')];
const tagged = (tag: string, ...inner: string[]) =>
  block('group', `<${tag} class="wp-block-group">${blocks(...inner)}</${tag}>`, `{"tagName":"${tag}"}`);
const quote = (...inner: string[]) => block('quote', `<blockquote>${blocks(...inner)}</blockquote>`);
const heading = (text: string) => block('heading', `<h2>${text}</h2>`);
const buttons = (label: string) => block('buttons', `<div>${block('button', `<a>${label}</a>`)}</div>`);
const book = buttons('Book now');
const course = (number: number, day: string) => `Course ${number} teaches you to mend a wheel on ${day}`;

const GUESSES: [name: string, base: string, one: string, other: string][] = [
  [
    'a group was wrapped and one of the two restyled, and the other side restyled it too',
    blocks(start, group(hours, prices), end),
    blocks(start, group(tagged('section', hours, prices)), end),
    blocks(start, tagged('aside', hours, prices), end),
  ],
  [
    'a restyled group was wrapped with the next block, and the other side wrapped it with the one before',
    blocks(start, group(hours, prices), map, end),
    blocks(start, group(tagged('section', hours, prices), map), end),
    blocks(group(start, group(hours, prices)), map, end),
  ],
  [
    'a restyled group was wrapped with the next block, and the other side inserted between the two',
    blocks(start, group(hours, prices), map, end),
    blocks(start, group(tagged('section', hours, prices), map), end),
    blocks(start, group(hours, prices), news, map, end),
  ],
  [
    'most of a group was wrapped, and the other side moved one of those blocks away',
    blocks(group(hours, prices, map, start), end),
    blocks(group(news, group(hours, prices, map), start), end),
    blocks(group(prices, start), end, hours),
  ],
  [
    'a quote was emptied and moved, and the other side deleted it',
    blocks(start, hours, prices, quote(map), end),
    blocks(start, quote(), hours, prices, end),
    blocks(start, hours, prices, end),
  ],
  [
    'a button was moved and reworded, and the other side moved it too',
    blocks(group(start, hours, book), prices, end),
    blocks(group(start, hours), prices, end, buttons('Book a repair')),
    blocks(group(start, book, hours), prices, end),
  ],
  [
    'one of two equal buttons went, and the other side deleted the first',
    blocks(group(start, hours, book), group(prices, map, book)),
    blocks(group(start, book, hours), group(prices, map)),
    blocks(group(start, hours), group(prices, map, book)),
  ],
  [
    'one of a series became a heading and was reworded, and the other side deleted it',
    blocks(p(course(1, 'Monday')), p(course(2, 'Tuesday')), p(course(3, 'Friday')), end),
    blocks(p(course(1, 'Monday')), heading(course(2, 'Sunday')), p(course(3, 'Friday')), end),
    blocks(p(course(1, 'Monday')), p(course(3, 'Friday')), end),
  ],
  [
    'a group went and a slightly similar one came elsewhere, and the other side added to the first',
    blocks(group(heading('Hours'), hours, book), start, prices, map, end),
    blocks(start, prices, map, end, group(p('We close at noon.'))),
    blocks(group(heading('Hours'), hours, news, book), start, prices, map, end),
  ],
  [
    'a restyled group was wrapped, and the other side dissolved it',
    blocks(start, group(hours, prices), end),
    blocks(start, group(tagged('section', hours, prices)), end),
    blocks(start, hours, prices, end),
  ],
  [
    'a group went and the block before it was wrapped, and the other side inserted between the two',
    blocks(start, map, group(hours, prices), end),
    blocks(start, group(map), end),
    blocks(start, map, news, group(hours, prices), end),
  ],
  [
    'what looks like a swap was a move past a deleted block, and the other side deleted what moved',
    blocks(start, hours, prices, map, end),
    blocks(start, prices, hours, end),
    blocks(start, prices, map, end),
  ],
  [
    'what looks like a swap was a move past a deleted block, and the other side inserted beside that',
    blocks(start, hours, prices, map, end),
    blocks(start, map, prices, end),
    blocks(start, hours, news, prices, map, end),
  ],
  [
    'one of three equal buttons went, and the other side reworded the first',
    blocks(start, book, book, book, end),
    blocks(start, book, book, end),
    blocks(start, buttons('Book a repair'), book, book, end),
  ],
  [
    'a button was moved beside its equal, and the other side reworded that',
    blocks(group(start, book), group(hours, book)),
    blocks(group(start), group(hours, book, book)),
    blocks(group(start, book), group(hours, buttons('Book a repair'))),
  ],
];

describe('a side that can be read in two ways', () => {
  it.each(GUESSES)('conflicts at that place if the readings merge differently: %s', (_, base, one, other) => {
    for (const { conflicts } of [mergeContent(base, one, other), mergeContent(base, other, one)]) {
      expect(conflicts).not.toEqual([]);
      expect(conflicts.map(({ place }) => place)).not.toContain('content');
    }
  });

  it('merges if both readings give the same page', () => {
    const wrapped = (...inner: string[]) => blocks(start, group(tagged('section', ...inner)), end);
    const later = p('We open at ten.');
    const [base, theirs] = [blocks(start, group(hours, prices), end), blocks(start, group(later, prices), end)];
    expect(mergeContent(base, wrapped(hours, prices), theirs)).toEqual(clean(wrapped(later, prices)));
  });

  it('merges if the other reading takes more edits', () => {
    const [base, ours] = [blocks(group(hours, prices), map, end), blocks(group(group(hours, prices), map), end)];
    expect(mergeContent(base, ours, blocks(tagged('aside', hours, prices), map, end))).toEqual(
      clean(blocks(group(tagged('aside', hours, prices), map), end)),
    );
  });

  it('conflicts at each such place, and keeps an edit elsewhere whichever side is taken', () => {
    const later = p('Write to us today.');
    const base = blocks(group(hours), start, map, news, group(prices), end);
    const ours = blocks(group(tagged('section', hours)), start, map, news, group(tagged('section', prices)), later);
    const theirs = blocks(tagged('aside', hours), start, map, news, tagged('aside', prices), end);
    expect(mergeContent(base, ours, theirs).conflicts).toHaveLength(2);
    expect(mergeContent(base, ours, theirs, { take: 'ours' }).markup).toBe(ours);
    expect(mergeContent(base, ours, theirs, { take: 'theirs' }).markup).toBe(
      blocks(group(tagged('aside', hours)), start, map, news, group(tagged('aside', prices)), later),
    );
  });
});
