import { describe, expect, it } from 'vitest';
import { block, blocks, clean, group, mergeContent, p, separator } from '../pages.fixture.ts';

const [start, end, news] = [p('Welcome to the shop.'), p('Write to us.'), p('Quite new.')];
const offer = (ending = '') => p(`We repair bicycles of every age on Mondays${ending}`);
const styled = p('We repair bicycles of every age on Mondays', '{"dropCap":true}', 'has-drop-cap');
const wide = block('separator', '<hr class="wp-block-separator alignwide"/>', '{"align":"wide"}');
const within = (...markup: string[]) => blocks(start, ...markup, end);

describe('a block that may be either of two', () => {
  it.each([
    ['a copy and its edited original', within(offer()), within(offer(' and Fridays'), offer()), within(styled)],
    [
      'the same, where the block before them was deleted',
      within(p('We sell helmets on Mondays'), offer()),
      within(offer(' and Fridays'), offer()),
      within(p('We sell helmets on Mondays'), styled),
    ],
    [
      'equal neighbours that were parted',
      within(separator, separator),
      within(separator),
      within(separator, news, separator),
    ],
    [
      'equal neighbours of which one changed places with the next block',
      within(separator, separator, news),
      within(separator, news),
      within(separator, news, separator),
    ],
    [
      'equal neighbours of which one was edited',
      within(separator, separator),
      within(separator),
      within(wide, separator),
    ],
    [
      'equal neighbours of which one was moved, and the first edited',
      within(separator, separator, offer(), news),
      within(separator, offer(), news, separator),
      within(wide, separator, offer(), news),
    ],
    [
      'equal neighbours of which one was moved, and the second edited',
      within(separator, separator, offer(), news),
      within(separator, offer(), news, separator),
      within(separator, wide, offer(), news),
    ],
    [
      'a group and its equal around it',
      within(group(offer())),
      within(group(group(offer()))),
      within(group(offer(), news)),
    ],
  ])('conflicts when it matters which: %s', (_, base, ours, theirs) => {
    expect(mergeContent(base, ours, theirs).conflicts).not.toEqual([]);
  });

  it.each([
    [
      'equal blocks that both moved',
      blocks(separator, start, group(offer()), group(news), end, separator),
      blocks(start, group(offer(), separator), group(news, separator), end),
      blocks(wide, start, group(offer()), group(news), end, separator),
    ],
    [
      'a block that was moved and reworded, or deleted',
      blocks(offer(), start, news, end),
      blocks(start, news, end, p('We repair scooters on Mondays')),
      blocks(group(offer(), start), news, end),
    ],
    ['a block that was wrapped and rewritten, or deleted', within(offer()), within(group(news)), within()],
    [
      'a group that was emptied and filled, or replaced',
      blocks(start, group(offer()), news, end),
      blocks(start, group(news), end),
      blocks(start, block('group', `<div class="wide">${offer()}</div>`, '{"align":"wide"}'), news, end),
    ],
  ])('conflicts when it matters what became of it: %s', (_, base, ours, theirs) => {
    expect(mergeContent(base, ours, theirs).conflicts).not.toEqual([]);
  });

  it('is not doubled when both sides inserted it, and one in the place of another', () => {
    const ours = blocks(start, news, end, offer(' and Fridays'));
    expect(mergeContent(within(offer()), ours, within(news, offer()))).toEqual(clean(ours));
  });

  it('is not doubled when it was moved beside its equal', () => {
    const base = blocks(start, separator, offer(), separator, end);
    const { markup } = mergeContent(
      base,
      within(offer(), separator, separator),
      base.replace(start, blocks(start, news)),
    );
    expect(markup.split(separator)).toHaveLength(3);
  });

  it('merges when the other side left it alone', () => {
    const [base, ours] = [within(offer(), separator, separator), within(offer(' and Fridays'), offer(), separator)];
    expect(mergeContent(base, ours, blocks(base, news))).toEqual(clean(blocks(ours, news)));
  });
});
