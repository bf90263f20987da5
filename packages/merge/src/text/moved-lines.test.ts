import { describe, expect, it } from 'vitest';
import { mergeFile } from '../index.ts';

const merge = (base: string, ours: string, theirs: string, take: 'ours' | 'theirs' = 'ours') => {
  const lines = (letters: string) => [...letters].join('\n');
  const versions = { base: lines(base), ours: lines(ours), theirs: lines(theirs) };
  const { conflicts } = mergeFile(versions);
  const { text } = mergeFile(versions, new Map(conflicts.map(({ place }) => [place, { take }])));
  return [text.replaceAll('\n', ''), ...conflicts.map(({ kind }) => kind)];
};

describe('a line that one side moved', () => {
  it('conflicts with its deletion by the other', () => {
    expect(merge('abcde', 'bcdea', 'bcde')).toEqual(['bcdea', 'edit_delete']);
    expect(merge('abcde', 'bcdea', 'bcde', 'theirs')).toEqual(['bcde', 'edit_delete']);
  });

  it('is not doubled when the other moved it elsewhere', () => {
    expect(merge('abcdef', 'bcdefa', 'bcdaef')).toEqual(['bcdefa', 'move', 'move']);
    expect(merge('abcdef', 'bcdefa', 'bcdaef', 'theirs')).toEqual(['bcdaef', 'move', 'move']);
  });

  it('merges with the same move, and with edits to other lines', () => {
    expect(merge('abcde', 'bcdea', 'bCdea')).toEqual(['bCdea']);
    expect(merge('abcde', 'bcdea', 'abCde')).toEqual(['bCdea']);
  });

  it('is not mistaken for a brace that goes here and comes there', () => {
    expect(merge('a}bcde', 'abcde}', 'abcDe')).toEqual(['abcDe}']);
  });
});
