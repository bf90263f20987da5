import { describe, expect, it } from 'vitest';
import { blocks, clean, group, mergeContent, p } from '../pages.fixture.ts';

const rows = Array.from({ length: 100 }, (_, index) => p(`Row${index} of the table`));
const edited = (list: string[], index: number, word: string) => list.with(index, p(`Row${index} of the ${word}`));
const merge = (ours: string[], theirs: string[]) => mergeContent(blocks(...rows), blocks(...ours), blocks(...theirs));

describe('a long page that is mostly untouched', () => {
  it.each<[string, (list: string[]) => string[]]>([
    ['a move across the page', (list) => [...list.toSpliced(20, 1), list[20] as string]],
    ['a move of a long stretch', (list) => [...list.slice(0, 10), ...list.slice(30), ...list.slice(10, 30)]],
    ['a wrap of a long stretch', (list) => [...list.slice(0, 15), group(...list.slice(15, 35)), ...list.slice(35)]],
  ])('merges an edit with %s', (_, rearrange) => {
    const theirs = edited(rows, 20, 'list');
    expect(merge(rearrange(rows), theirs)).toEqual(clean(blocks(...rearrange(theirs))));
  });

  it('names a conflict by its place in the whole page', () => {
    expect(merge(edited(rows, 70, 'list'), edited(rows, 70, 'menu')).conflicts).toMatchObject([
      { place: 'content:71', label: 'Paragraph 71 of 100' },
    ]);
  });
});
