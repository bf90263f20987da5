import { describe, expect, it } from 'vitest';
import { block, blocks, clean, mergeContent, p } from '../pages.fixture.ts';

const aligned = (text: string, align: string) => p(text, `{"align":"${align}"}`, `has-text-align-${align}`);
const heading = (text: string, level: number) =>
  block('heading', `<h${level}>${text}</h${level}>`, `{"level":${level}}`);
const story = 'We began in a garage and we are hiring.';

describe('one block that both sides edited', () => {
  it.each<[string, string, string, string, string]>([
    ['text and alignment', p('Old'), p('New'), aligned('Old', 'center'), aligned('New', 'center')],
    ['text and heading level', heading('Old', 2), heading('New', 2), heading('Old', 3), heading('New', 3)],
    [
      'text and a change of type',
      p('Our story'),
      p('Our long story'),
      heading('Our story', 2),
      heading('Our long story', 2),
    ],
    [
      'text and bold type',
      p('We host all sites'),
      p('We host all shops'),
      p('We <b>host</b> all sites'),
      p('We <b>host</b> all shops'),
    ],
    [
      'text and a link’s address',
      p('See <a href="/a">us</a> now'),
      p('See <a href="/a">them all</a> now'),
      p('See <a href="/b">us</a> now'),
      p('See <a href="/b">them all</a> now'),
    ],
    [
      'bold type and italics on the same words',
      p('We host sites'),
      p('We <b>host</b> sites'),
      p('We <i>host</i> sites'),
      p('We <i><b>host</b></i> sites'),
    ],
    [
      'different attributes',
      p('Text'),
      aligned('Text', 'center'),
      p('Text', '{"dropCap":true}', 'has-drop-cap'),
      p('Text', '{"align":"center","dropCap":true}', 'has-drop-cap has-text-align-center'),
    ],
    [
      'different parts of the style',
      block('spacer', '<div style="color:red"></div>', '{"style":{"color":"red"}}'),
      block('spacer', '<div></div>'),
      block('spacer', '<div style="color:red;margin:0"></div>', '{"style":{"color":"red","margin":0}}'),
      block('spacer', '<div style="margin:0"></div>', '{"style":{"margin":0}}'),
    ],
    [
      'attributes beside a bare token',
      '<!-- wp:navigation-link {"id":{{@id:pages/a}},"label":"A"} /-->',
      '<!-- wp:navigation-link {"id":{{@id:pages/b}},"label":"A"} /-->',
      '<!-- wp:navigation-link {"id":{{@id:pages/a}},"label":"B"} /-->',
      '<!-- wp:navigation-link {"id":{{@id:pages/b}},"label":"B"} /-->',
    ],
    [
      'alternative text and a new link and caption',
      block('image', '<figure><img src="a" alt=""/></figure>'),
      block('image', '<figure><img src="a" alt="Us"/></figure>'),
      block('image', '<figure><a href="a"><img src="a" alt=""/></a><figcaption>We</figcaption></figure>'),
      block('image', '<figure><a href="a"><img src="a" alt="Us"/></a><figcaption>We</figcaption></figure>'),
    ],
  ])('merges %s', (_, base, ours, theirs, merged) => {
    expect(mergeContent(base, ours, theirs)).toEqual(clean(merged));
    expect(mergeContent(base, theirs, ours)).toEqual(clean(merged));
  });

  it('stops at two edits of its text, and suggests their merge if the words differ', () => {
    const [ours, theirs] = [story.replace('garage', 'shed'), story.replace('hiring', 'growing')];
    const { conflicts } = mergeContent(p(story), p(ours), p(theirs));
    const suggestion = p(ours.replace('hiring', 'growing'));
    expect(conflicts).toMatchObject([{ kind: 'text', base: p(story), ours: p(ours), theirs: p(theirs), suggestion }]);
    expect(mergeContent(p(story), p(ours), p(theirs), { take: 'value', value: suggestion }).markup).toBe(suggestion);
    expect(mergeContent(p(story), p(ours), p(theirs), { take: 'both' }).markup).toBe(blocks(p(ours), p(theirs)));
  });

  it('suggests nothing for two edits of one word', () => {
    const { conflicts } = mergeContent(
      p(story),
      p(story.replace('garage', 'shed')),
      p(story.replace('garage', 'basement')),
    );
    expect(conflicts).toHaveLength(1);
    expect(conflicts[0]).not.toHaveProperty('suggestion');
  });

  it('keeps our styling when their text is taken', () => {
    expect(mergeContent(p('Old'), aligned('Ours', 'center'), p('Theirs'), { take: 'theirs' }).markup).toBe(
      aligned('Theirs', 'center'),
    );
  });

  it('stops once at two values of an attribute, and leaves no class of the value that lost', () => {
    const ours = p('New', '{"align":"center","dropCap":true}', 'has-text-align-center has-drop-cap');
    const merged = mergeContent(p('Old'), ours, aligned('Old', 'right'), { take: 'theirs' });
    expect(merged.conflicts).toMatchObject([{ kind: 'attribute' }]);
    expect(merged.markup).toBe(p('New', '{"align":"right","dropCap":true}', 'has-drop-cap has-text-align-right'));
  });

  it('merges the inner blocks of a container whatever becomes of its own conflict', () => {
    const section = (tag: string, ...inner: string[]) =>
      block('group', `<${tag}>${blocks(...inner)}</${tag}>`, `{"tagName":"${tag}"}`);
    const versions = [
      section('div', p('A'), p('B')),
      section('main', p('A one'), p('B')),
      section('aside', p('A'), p('B two')),
    ] as const;
    expect(mergeContent(...versions, { take: 'theirs' }).markup).toBe(section('aside', p('A one'), p('B two')));
    expect(mergeContent(...versions, { take: 'value', value: section('nav') }).markup).toBe(
      section('nav', p('A one'), p('B two')),
    );
  });

  it.each([
    ['an open block', '<!-- wp:paragraph --><p>Text</p>'],
    ['broken attributes', p('Text', '{"align":}')],
    ['a bad escape in attributes', p('Text', '{"align":"\\q"}')],
    ['a bad token', p('{{@nonsense}}')],
    ['no text', 7],
  ])('refuses a value with %s', (_, value) => {
    expect(() => mergeContent(p('Old'), p('Ours'), p('Theirs'), { take: 'value', value })).toThrow(
      expect.objectContaining({ code: 'invalid_resolution', kind: 'usage' }),
    );
  });
});

describe('edits to different words of one block', () => {
  const table = (...rows: string[][]) =>
    block(
      'table',
      `<table>${rows.map((row) => `<tr>${row.map((cell) => `<td>${cell}</td>`).join('')}</tr>`).join('')}</table>`,
    );

  it.each([
    [
      'one link inside another',
      p('one two three four five'),
      p('<a href="/a">one two three four five</a>'),
      p('one two <a href="/b">three</a> four five'),
    ],
    ['a table with uneven rows', table(['a'], ['b']), table(['a', ''], ['b', '']), table(['a'], ['b'], ['c'])],
  ])('conflict, with no suggestion, if together they would give %s', (_, base, ours, theirs) => {
    const { conflicts } = mergeContent(base, ours, theirs);
    expect(conflicts.map(({ suggestion }) => suggestion)).toEqual([undefined]);
  });
});
