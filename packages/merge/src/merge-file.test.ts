import { describe, expect, it } from 'vitest';
import { mergeFile } from './index.ts';

describe('a file that is not an item', () => {
  it('merges by line', () => {
    expect(mergeFile({ base: 'a\nb\nc\n', ours: 'A\nb\nc\n', theirs: 'a\nb\n' })).toEqual({
      text: 'A\nb\n',
      conflicts: [],
    });
  });

  it('conflicts at lines that both sides added at one place, which can both be kept', () => {
    const versions = { base: 'a\n', ours: 'a\nb\n', theirs: 'a\nc\n' };
    const { conflicts } = mergeFile(versions);
    expect(conflicts).toMatchObject([{ kind: 'insertion', ours: 'b', theirs: 'c' }]);
    expect(mergeFile(versions, new Map(conflicts.map(({ place }) => [place, { take: 'both' }]))).text).toBe(
      'a\nb\nc\n',
    );
  });

  it('with no base, asks about a line that only one side has', () => {
    expect(mergeFile({ base: undefined, ours: 'a\nc', theirs: 'a\nb\nc' }).conflicts).toMatchObject([{ theirs: 'b' }]);
  });

  it('merges inside JSON, so two new rules leave it valid', () => {
    const project = (...keys: string[]) =>
      `${JSON.stringify({ format: 1, references: keys.map((postMeta) => ({ postMeta, to: 'post' })) }, null, 2)}\n`;
    expect(mergeFile({ base: project('a'), ours: project('a', 'c'), theirs: project('a', 'b') })).toEqual({
      text: project('a', 'b', 'c'),
      conflicts: [],
    });
  });

  it('merges among a great many equal lines', () => {
    const run = 'x\n'.repeat(50_000);
    const merged = mergeFile({
      base: `a\n${run}m\n${run}z`,
      ours: `A\n${run}m\n${run}Z`,
      theirs: `a\n${run}M\n${run}z`,
    });
    expect(merged).toEqual({ text: `A\n${run}M\n${run}Z`, conflicts: [] });
  });
});
