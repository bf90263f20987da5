import { describe, expect, it } from 'vitest';
import { block, blocks, clean, group, mergeContent, p, separator } from '../pages.fixture.ts';

const [host, design, build, teach] = ['We host.', 'We design.', 'We build.', 'We teach.'].map((text) => p(text)) as [
  string,
  string,
  string,
  string,
];
const maintain = p('We host and maintain.');
const base = blocks(host, design, build);
const kinds = ({ conflicts }: ReturnType<typeof mergeContent>) => conflicts.map(({ kind }) => kind);

describe('blocks that merge by themselves', () => {
  it.each<[string, string, string, string]>([
    [
      'edits to different blocks',
      blocks(maintain, design, build),
      blocks(host, design, p('We build well.')),
      blocks(maintain, design, p('We build well.')),
    ],
    [
      'a move and an edit of one block',
      blocks(design, build, host),
      blocks(maintain, design, build),
      blocks(design, build, maintain),
    ],
    [
      'a swap and an edit',
      blocks(design, host, build),
      blocks(maintain, design, build),
      blocks(design, maintain, build),
    ],
    [
      'a wrap and an edit',
      blocks(group(host, design), build),
      blocks(maintain, design, build),
      blocks(group(maintain, design), build),
    ],
    [
      'a wrap and an insertion inside it',
      blocks(group(host, design), build),
      blocks(host, teach, design, build),
      blocks(group(host, teach, design), build),
    ],
    [
      'a wrap and a deletion inside it',
      blocks(group(host, design), build),
      blocks(design, build),
      blocks(group(design), build),
    ],
    [
      'insertions at different places',
      blocks(host, teach, design, build),
      blocks(host, design, separator, build),
      blocks(host, teach, design, separator, build),
    ],
    [
      'a deletion and an insertion beside it',
      blocks(host, build),
      blocks(host, design, teach, build),
      blocks(host, teach, build),
    ],
    ['deletions of different blocks', blocks(design, build), blocks(host, build), build],
    [
      'the same edit, and one more',
      blocks(maintain, design, build),
      blocks(maintain, design),
      blocks(maintain, design),
    ],
    [
      'the same insertion, and one more edit',
      blocks(base, teach),
      blocks(maintain, design, build, teach),
      blocks(maintain, design, build, teach),
    ],
    [
      'the same wrap, and an edit inside it',
      blocks(group(host), design, build),
      blocks(group(maintain), design, build),
      blocks(group(maintain), design, build),
    ],
    [
      'the same move, and an edit',
      blocks(design, build, host),
      blocks(design, build, maintain),
      blocks(design, build, maintain),
    ],
    [
      'a copy and an edit of the original',
      blocks(host, host, design, build),
      blocks(maintain, design, build),
      blocks(maintain, host, design, build),
    ],
  ])('merges %s', (_, ours, theirs, merged) => {
    expect(mergeContent(base, ours, theirs)).toEqual(clean(merged));
    expect(mergeContent(base, theirs, ours)).toEqual(clean(merged));
  });

  it('merges the removal of a group with a new order inside it', () => {
    expect(mergeContent(group(base), base, group(design, build, teach, host))).toEqual(
      clean(blocks(design, build, teach, host)),
    );
  });

  it('fills a group that the other side restyled while it was empty', () => {
    const wide = (inner: string) =>
      block('group', `<div class="wp-block-group alignwide">${inner}</div>`, '{"align":"wide"}');
    expect(mergeContent(group(), group(host), wide(''))).toEqual(clean(wide(host)));
  });

  it.each([
    ['English', (n: string, more = '') => `The ${n} plan costs little and ${more}suits most`],
    ['Russian', (n: string, more = '') => `Тариф ${n} стоит немного и ${more}подходит всем`],
    ['Japanese', (n: string, more = '') => `プラン${n}は安くて${more && '本当に'}誰にでも合います`],
    ['Thai', (n: string, more = '') => `แผน${n}ราคาถูกและ${more && 'จริง'}เหมาะกับทุกคน`],
  ])('tells like blocks apart by their text in %s', (_, plan) => {
    const [a, b, c] = [p(plan('10')), p(plan('20')), p(plan('30'))];
    const centred = (text: string) => p(text, '{"align":"center"}', 'has-text-align-center');
    const merged = mergeContent(blocks(a, b, c), blocks(p(plan('20', 'truly ')), c), blocks(a, centred(plan('20')), c));
    expect(merged).toEqual(clean(blocks(centred(plan('20', 'truly ')), c)));
  });

  it('keeps the bytes of untouched blocks and of the space between them', () => {
    const odd =
      '<!--  wp:core/image   { "id" : {{@id:attachments/a-jpg}}, "x":"\\u003c" }  -->\r\n<img  src=a>\r\n<!-- /wp:core/image\t-->';
    const pageOf = (first: string, last: string) => `\n${first}\n\n\n${odd}<!-- wp:more /--> loose text ${last}\n`;
    expect(mergeContent(pageOf(host, build), pageOf(maintain, build), pageOf(host, teach))).toEqual(
      clean(pageOf(maintain, teach)),
    );
  });

  it('merges a page of thousands of equal blocks', () => {
    const run = blocks(...Array<string>(5000).fill(separator));
    const merged = mergeContent(
      blocks(run, design, run),
      blocks(host, run, design, run),
      blocks(run, design, run, build),
    );
    expect(merged).toEqual(clean(blocks(host, run, design, run, build)));
  });
});

describe('blocks that conflict', () => {
  it('stops at an edit against a deletion, and keeps other edits either way', () => {
    const sides = [blocks(design, build, teach), blocks(maintain, design, build)] as const;
    expect(mergeContent(base, ...sides).conflicts).toMatchObject([
      {
        place: 'content:1',
        label: 'Paragraph 1 of 3',
        kind: 'edit_delete',
        base: host,
        ours: undefined,
        theirs: maintain,
      },
    ]);
    expect(mergeContent(base, ...sides).markup).toBe(sides[0]);
    expect(mergeContent(base, ...sides, { take: 'theirs' }).markup).toBe(blocks(maintain, design, build, teach));
  });

  it('makes one conflict of edits inside a deleted group', () => {
    const theirs = blocks(group(maintain, design, teach), build);
    const merged = mergeContent(blocks(group(host, design), build), build, theirs, { take: 'theirs' });
    expect([merged.markup, kinds(merged)]).toEqual([theirs, ['edit_delete']]);
  });

  it('stops at a deletion of a block that the other side rewrote wholly, or moved and reworded', () => {
    const deleted = blocks(design, build);
    expect(kinds(mergeContent(base, deleted, blocks(p('Quite new'), p('And more'), design, build)))).toEqual([
      'edit_delete',
    ]);
    expect(kinds(mergeContent(base, deleted, blocks(design, build, p('We host sites of every size'))))).toEqual([
      'edit_delete',
    ]);
  });

  it('stops at different insertions at one place, which can both be kept', () => {
    const sides = [blocks(host, teach, design), blocks(host, separator, design)] as const;
    const older = blocks(host, design);
    expect(mergeContent(older, ...sides).conflicts).toMatchObject([
      { kind: 'insertion', label: 'After Paragraph 1 of 2', ours: teach, theirs: separator, canKeepBoth: true },
    ]);
    expect(mergeContent(older, ...sides, { take: 'both' }).markup).toBe(blocks(host, teach, separator, design));
    expect(mergeContent(older, ...sides, { take: 'theirs' }).markup).toBe(sides[1]);
    expect(mergeContent(older, ...sides, { take: 'value', value: build }).markup).toBe(blocks(host, build, design));
  });

  it.each([
    ['one block moved to two places', blocks(design, build, host, teach), blocks(design, build, teach, host)],
    [
      'one block wrapped in two ways',
      blocks(group(host), design, build, teach),
      blocks(block('quote', `<blockquote>${host}</blockquote>`), design, build, teach),
    ],
    ['two orders of the same blocks', blocks(design, host, build, teach), blocks(host, build, design, teach)],
  ])('stops at %s, and takes either', (_, ours, theirs) => {
    const older = blocks(base, teach);
    expect(kinds(mergeContent(older, ours, theirs))).toEqual(['move']);
    expect(mergeContent(older, ours, theirs).markup).toBe(ours);
    expect(mergeContent(older, ours, theirs, { take: 'theirs' }).markup).toBe(theirs);
  });

  it('stops when each side moved one group into the other', () => {
    const [a, b] = [blocks(host, design), blocks(build, teach)];
    const [ours, theirs] = [group(a, group(b)), group(b, group(a))];
    expect(mergeContent(blocks(group(a), group(b)), ours, theirs).conflicts).toMatchObject([
      { place: 'content', ours, theirs },
    ]);
  });

  it('with no base, merges equal blocks and asks about each of the others', () => {
    const merged = mergeContent(undefined, blocks(host, design, build), blocks(maintain, design, build, teach), {
      take: 'theirs',
    });
    expect(merged.conflicts).toMatchObject([
      { ours: host, theirs: maintain },
      { ours: undefined, theirs: teach },
    ]);
    expect(merged.markup).toBe(blocks(maintain, design, build, teach));
  });
});

describe('markup that is malformed', () => {
  it('merges by line', () => {
    const broken = (markup: string) => `<!-- wp:group -->\n${markup}`;
    const merged = mergeContent(
      broken(base),
      broken(blocks(maintain, design, build)),
      broken(blocks(host, design, teach)),
    );
    expect(merged).toEqual(clean(broken(blocks(maintain, design, teach))));
  });

  it('does not combine two repairs into markup that is broken again', () => {
    const [open, close] = ['<!-- wp:group -->', '<!-- /wp:group -->'];
    expect(kinds(mergeContent(blocks(open, base), base, blocks(open, base, close)))).toEqual(['text']);
  });

  it('merges by line past the limit of nesting', () => {
    const deep = (markup: string) =>
      `${'<!-- wp:group -->\n'.repeat(5000)}${markup}${'\n<!-- /wp:group -->'.repeat(5000)}`;
    const merged = mergeContent(deep(base), deep(blocks(maintain, design, build)), deep(blocks(host, design, teach)));
    expect(merged).toEqual(clean(deep(blocks(maintain, design, teach))));
  });
});
