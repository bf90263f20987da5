import fc from 'fast-check';
import { expect, it } from 'vitest';
import { move, postRows, source } from '../../packages/content/src/site.fixture.ts';
import { mutationsOf, runs } from './mutations.ts';

const text = mutationsOf(
  [
    'See [gallery columns="7" ids="7,8" link=file] and [[gallery ids="7"]].',
    '[caption id="attachment_7" width="8"]<img/> Text[/caption] [playlist ids=\'8, 7\' /]',
  ],
  [
    '[',
    ']',
    '[[',
    ']]',
    '/]',
    '[/gallery]',
    '[gallery ',
    ' ids=',
    ' id="',
    '=',
    ',',
    '&quot;',
    '\\"',
    '{{@',
    '07',
    '7e1',
  ],
);
const arriving = (content: string, options = {}) => move(postRows({ content }), options).rows.content;

it('takes any shortcode through its file and back', () => {
  fc.assert(
    fc.property(text, (content) => {
      expect(arriving(content, { to: source })).toBe(content);
    }),
    runs,
  );
});

it('changes nothing but whole numbers, each to the ID that the other site has for it', () => {
  fc.assert(
    fc.property(text, (content) => {
      const [before, after] = [content, arriving(content)].map((one) => one.split(/(\d+)/));
      expect(
        after.map((part, at) => (/^[4-8]$/.test(before[at]) && part === `${before[at]}0` ? before[at] : part)),
      ).toEqual(before);
    }),
    runs,
  );
});

it('finds the IDs of a shortcode however it is spelled, and no other number', () => {
  const spelling = fc.record({
    quote: fc.constantFrom('"', "'", ''),
    space: fc.constantFrom(' ', '  ', '\n', '\t'),
    equals: fc.constantFrom('=', ' = '),
    name: fc.constantFrom('ids', 'IDS', 'include'),
    other: fc.constantFrom('columns="7"', 'data-ids=7', "title='8 of 7'", 'autoplay', 'title="see ids=7 here"'),
    end: fc.constantFrom(']', ' ]', ' /]'),
    ids: fc.array(fc.constantFrom(7, 8), { minLength: 1, maxLength: 4 }),
  });
  fc.assert(
    fc.property(spelling, fc.boolean(), ({ quote, space, equals, name, other, end, ids }, otherFirst) => {
      const write = (factor: number) => {
        const attribute = `${name}${equals}${quote}${ids.map((id) => id * factor)}${quote}`;
        return `[gallery${space}${(otherFirst ? [other, attribute] : [attribute, other]).join(space)}${end}`;
      };
      expect(arriving(write(1))).toBe(write(10));
    }),
    runs,
  );
});
