import { expect, it } from 'vitest';
import type { Circumstances } from './circumstances.ts';
import { unexcused } from './excuses.ts';
import { gapsBetween } from './gaps.ts';
import { type Naming, readPage } from './page.ts';
import { Phrases, plain } from './words.ts';

const HOME = new URL('https://site.test/');
const naming: Naming = {
  textKey: plain,
  fileKey: ({ pathname }) => pathname.split('/').at(-1) as string,
  linkKey: ({ host, pathname }) => (host === HOME.host ? pathname : undefined),
};

/** What is reported of two pages, where the two sites hold the same. */
function faults(source: string, target: string, only: string[] = [], written: string[] = []): string[] {
  const [ours, theirs] = [source, target].map((html) => readPage(html, HOME, naming));
  const divergence = {
    ...{
      ofSource: new Phrases(only.map(plain)),
      ofTarget: new Phrases(),
      ofOwnPosts: new Phrases(),
      titles: new Set(),
    },
    ...{ references: new Set(), namedBySource: new Set(), isWrittenOnlyOn: () => false },
  };
  const circumstances = {
    divergence,
    strayIds: [],
    written: new Set(written.map(plain)),
    writtenOnSource: new Set(),
    unshipped: new Phrases(),
  };
  return unexcused(gapsBetween(ours, theirs), circumstances as unknown as Circumstances, theirs).map(
    ({ fact }) => fact.key,
  );
}

const content = (html: string) => `<main><div class="entry-content">${html}</div></main>`;
const list = (...slugs: string[]) =>
  `<ul>${slugs.map((slug) => `<li><a href="/${slug}/">On ${slug}</a></li>`).join('')}</ul>`;
const sheet = (path: string) => `<link rel="stylesheet" href="/wp-content/${path}">`;

it.each([
  ['a count', '<p>3 in store</p>', '<p>12 in store</p>'],
  ['a date', '<p>Changed on 3 March, 2 days ago</p>', '<p>Changed on 1 April, 1 hour ago</p>'],
  ['takings', '<p>€30 raised</p>', '<p>€9,000 raised</p>'],
  ['stock', '<p class="stock">In stock</p>', '<p class="stock">Sold out</p>'],
  ['a nonce', '<p>Code 3fa9c01b7e</p>', '<p>Code b77d02eaa1</p>'],
  ['quotes and spaces', "<p>It's  here</p>", '<p>It&#8217;s\nhere</p>'],
  ['comments', '<div id="comments">A test</div>', '<div id="comments"></div>'],
  ['newer posts in a list', list('rye', 'oats'), list('spelt', 'rye')],
  [
    'a list without links',
    '<ul><li class="wp-block-post">Rye</li></ul>',
    '<ul><li class="wp-block-post">Oats</li></ul>',
  ],
  ['a tally in words', '<p>No comments yet</p>', '<p>3 comments</p>'],
  ['another order', list('rye', 'oats'), list('oats', 'rye')],
  [
    'a lazy picture',
    '<img src="data:," data-src="/a.png"><noscript><img src="/a.png"></noscript>',
    '<img src="/a.png">',
  ],
  ["a page's own stylesheet", sheet('uploads/post-4.css'), sheet('uploads/post-71.css')],
  ['combined stylesheets', sheet('themes/a/one.css') + sheet('themes/a/two.css'), sheet('cache/all.css')],
  ["a form's number", '<form><input name="f[4]"></form>', '<form><input name="f[9]"></form>'],
])('lets pass %s', (_, source, target) => {
  expect(faults(content(source), content(target))).toEqual([]);
});

it.each([
  ['a price', '<p>Only €40</p>', '<p>Only €10</p>', ['only 40']],
  ['a lost number', '<p>Call 555 1234</p>', '<p>Call</p>', ['call 555 1234']],
  ['one of two equal texts', '<h2>Rye</h2><p>Rye</p>', '<h2>Rye</h2>', ['rye']],
  ['an empty list', list('rye'), '<ul></ul>', ['on rye']],
  ['a background', '<div style="background: url(/a.png)"></div>', '<div></div>', ['a.png']],
  ['a lost stylesheet', sheet('uploads/look.css'), '', ['look.css']],
  ['another form', '<form><input name="mail"></form>', '<form><input name="wage"></form>', ['text mail']],
  ['unspaced text', '<p>会社概要</p>', '<p>会社</p>', ['会 社 概 要']],
])('reports %s', (_, source, target, lost) => {
  expect(faults(content(source), content(target))).toEqual(lost);
});

it("tells a footer's text from a banner beside the theme", () => {
  expect(faults(`<div>A copy</div>${content('Hi')}<footer>Imprint</footer>`, content('Hi'))).toEqual(['imprint']);
});

it('lets an edit account for its own words, and for no others in the same paragraph', () => {
  const [edited, target] = [['We started in a garage.'], content('<p>We started in a shed.</p>')];
  expect(faults(content('<p>We started in a garage.</p>'), target, edited)).toEqual([]);
  expect(faults(content('<p>We started in a garage. Best bread</p>'), target, edited)).toHaveLength(1);
});

it('reports a text that the source has reworded, if the target does not show its own wording either', () => {
  const [ours, theirs] = ['We started out in a small garage.', 'We started out in a small shed.'];
  expect(faults(content(`<p>${ours}</p>`), content(`<p>${theirs}</p>`), [ours], [theirs])).toEqual([]);
  expect(faults(content(`<p>${ours}</p>`), content('<p></p>'), [ours], [theirs])).toHaveLength(1);
});
