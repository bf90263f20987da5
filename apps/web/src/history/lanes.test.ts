import { expect, test } from 'vitest';
import { layOut } from './lanes.ts';

const commits = (...lines: string[]) =>
  lines.map((line) => line.split(' ')).map(([id = '', ...parents]) => ({ id, parents }));

test('a straight history stays in one lane', () => {
  expect(layOut(commits('c b', 'b a', 'a')).map(({ lane }) => lane)).toEqual([0, 0, 0]);
});

test('the two sides of a merge part at it and meet at their base', () => {
  expect(layOut(commits('merge left right', 'right base', 'left base', 'base'))).toEqual([
    { lane: 0, arriving: [], passing: [], leaving: [0, 1] },
    { lane: 1, arriving: [1], passing: [0], leaving: [1] },
    { lane: 0, arriving: [0], passing: [1], leaving: [0] },
    { lane: 0, arriving: [0, 1], passing: [], leaving: [] },
  ]);
});

test('a lane is used again once its line has ended', () => {
  const rows = layOut(commits('local c', 'remote c', 'c a b', 'b a', 'a'));
  expect(rows.map(({ lane }) => lane)).toEqual([0, 1, 0, 1, 0]);
});
