import { expect, it } from 'vitest';
import { didYouMean } from './did-you-mean.ts';

it.each([
  ['wordpress_pgaes', 'Did you mean wordpress_pages? '],
  ['pages', 'Did you mean wordpress_pages? '],
  ['about', 'Did you mean pages/about? '],
  ['team', ''],
  ['ages', ''],
  ['', ''],
])('answers %j with %j', (typed, hint) => {
  expect(didYouMean(typed, ['wordpress_pages', 'wordpress_posts', 'pages/about', 'pages/team', 'tags/team'])).toBe(
    hint,
  );
});
