import { parse } from '@wordpress/block-serialization-default-parser';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { move, postRows, source } from '../../packages/content/src/site.fixture.ts';
import { type Block, printBlocks } from '../../packages/merge/src/blocks/block.ts';
import { isWellFormed, parseBlocks } from '../../packages/merge/src/blocks/parse.ts';
import { diffItem, mergeItem } from '../../packages/merge/src/index.ts';
import { block, blocks, group, p, pageWith, separator } from '../../packages/merge/src/pages.fixture.ts';
import { mutationsOf, runs } from './mutations.ts';

const PAGE = blocks(
  p('We <b>host</b> &amp; <a href="/?p=5">design</a>.', '{"align":"center"}', 'has-text-align-center'),
  group(
    block('image', '<figure><img class="wp-image-7" alt="a > b"/></figure>', '{"id":7}'),
    separator,
    group(p('In')),
  ),
  'Loose text',
  '<!-- wp:shop/offer {"title":"a \\u002d\\u002d\\u003e } b","ids":[7,8],"deep":{"on":true}} /-->',
  '<!-- wp:core/block {"ref":6} /-->',
);
const PIECES = [
  ...['<!--', '-->', '/-->', ' wp:', ' /wp:', 'core/', '{', '}', '} ', '[', ']', ':', ',', '<', '>', '<p>', '</div>'],
  ...['<!-- wp:group -->', '<!-- /wp:group -->', '<!-- /wp:group /-->', '<!-- wp:spacer /-->', '{"a":"} -->"}'],
];
const markup = mutationsOf([PAGE], PIECES);

it('prints what it read, byte for byte', () => {
  fc.assert(
    fc.property(markup, (text) => {
      const document = parseBlocks(text);
      fc.pre(document !== undefined);
      expect(document.head + printBlocks(document.children) + document.tail).toBe(text);
    }),
    runs,
  );
});

it('reads the tree that WordPress reads, wherever it calls the markup well formed', () => {
  const theirs = (list: ReturnType<typeof parse>): unknown[] =>
    list.filter(({ blockName }) => blockName).map((one) => [one.blockName, one.attrs, theirs(one.innerBlocks)]);
  const ours = (list: Block[]): unknown[] =>
    list
      .filter(({ opener }) => opener)
      .map(({ name, attributes, children }) => [
        name.includes('/') ? name : `core/${name}`,
        JSON.parse(attributes || '{}'),
        ours(children),
      ]);
  fc.assert(
    fc.property(markup.filter(isWellFormed), (text) => {
      expect(ours(parseBlocks(text)?.children ?? [])).toEqual(theirs(parse(text)));
    }),
    runs,
  );
});

it('takes any markup through its file and back', () => {
  fc.assert(
    fc.property(markup, (content) => {
      expect(move(postRows({ content }), { to: source }).rows.content).toBe(content);
    }),
    runs,
  );
});

it('merges any markup, and from well-formed sides gives well-formed markup', () => {
  const side = fc.oneof(markup, markup.filter(isWellFormed), markup.filter(isWellFormed));
  fc.assert(
    fc.property(fc.oneof(fc.constant(PAGE), markup), side, side, (base, ours, theirs) => {
      const { item } = mergeItem('pages/about', {
        base: pageWith(base),
        ours: pageWith(ours),
        theirs: pageWith(theirs),
      });
      const merged = ((item?.content ?? []) as string[]).join('\n');
      expect(merged.isWellFormed()).toBe(true);
      if (isWellFormed(ours) && isWellFormed(theirs)) expect(isWellFormed(merged)).toBe(true);
    }),
    runs,
  );
});

it('summarizes any change', () => {
  fc.assert(
    fc.property(markup, markup, (before, after) => {
      const { summary } = diffItem('pages/about', pageWith(before), pageWith(after), () => undefined);
      expect(summary.length > 0).toBe(before !== after);
    }),
    runs,
  );
});
