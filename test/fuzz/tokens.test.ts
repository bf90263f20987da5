import { importItem, type PostRows, replaceTokens } from '@galley/content';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { move, postRows, source, target } from '../../packages/content/src/site.fixture.ts';
import { printToken, type Token } from '../../packages/content/src/text/tokens.ts';
import { page } from '../../packages/merge/src/pages.fixture.ts';
import { mutationsOf, runs } from './mutations.ts';

const PIECES = [
  '{{@',
  '{{@@',
  '{',
  '}}',
  '@',
  '|',
  ':',
  '%',
  '%7c',
  '%ff',
  'home',
  'constructor',
  '|json',
  '|url',
  '/',
];
const tokenized = mutationsOf(
  [
    '{{@home}}/a {{@id:pages/about}} {{@@home}} {{@uploads|json}} {{@user:ann lee}} {{@file:attachments/2024/01/a-png}}',
  ],
  PIECES,
);
const besideAddresses = mutationsOf(
  ['{https://stg.test}} {{https:\\/\\/stg.test\\/?p=5 {{@https://stg.test/wp-content/uploads/2024/01/a.png {{@home}}'],
  PIECES,
);

it('keeps text that looks like a token, also right beside a real one', () => {
  fc.assert(
    fc.property(fc.oneof(tokenized, besideAddresses), (content) => {
      expect(move(postRows({ content }), { to: source }).rows.content).toBe(content);
    }),
    runs,
  );
});

it('reads any argument that it printed', () => {
  fc.assert(
    fc.property(fc.oneof(tokenized, fc.string({ unit: 'binary' })), (argument) => {
      const [token, read] = [{ kind: 'id', argument, spelling: ['json'] }, [] as Token[]];
      expect(replaceTokens(`{${printToken(token)}}`, (one) => String(read.push(one)))).toBe('{1}');
      expect(read).toEqual([token]);
    }),
    runs,
  );
});

it('replaces every token of a file, or refuses it by name', () => {
  fc.assert(
    fc.property(tokenized, (text) => {
      let rows: PostRows;
      try {
        rows = importItem('pages/about', page({ content: text.split('\n') }), target).rows as PostRows;
      } catch (error) {
        expect(error).toMatchObject({ code: 'invalid_token', message: expect.stringContaining('pages/about.json') });
        return;
      }
      expect(rows.content.split('{{@')).toHaveLength(text.split('{{@@').length);
      expect(rows.content).not.toMatch(/undefined|\[object|function/);
    }),
    runs,
  );
});
