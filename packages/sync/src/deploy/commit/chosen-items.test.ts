import { describe, expect, it } from 'vitest';
import { comparisonOf, itemAt, readWith } from '../states.fixture.ts';
import { itemsToCommit } from './chosen-items.ts';

async function commit(items, only?: string[]) {
  const comparison = comparisonOf(...items);
  const chosen = await itemsToCommit(
    comparison,
    only?.map((key) => `wordpress/pages/${key}.json`),
  );
  return {
    keys: chosen.map(({ reference }) => reference.split('/').at(-1)),
    warnings: comparison.context.warnings.list().map(({ code }) => code),
  };
}

describe('a commit takes', () => {
  it("the site's edits, additions and removals, and nothing that only the branch changed", async () => {
    const versions = {
      edited: 'a b a',
      added: '- a -',
      removed: 'a - a',
      both: 'a b c',
      clean: 'a a a',
      behind: 'a a b',
    };
    const items = Object.entries(versions).map(([key, three]) => itemAt(`pages/${key}`, three));
    expect((await commit(items)).keys).toEqual(['edited', 'added', 'removed', 'both']);
  });

  it('the new items that a chosen one needs, and not edits of known ones', async () => {
    const needs = ['attachments/new-png', 'block-patterns/known'];
    const items = [
      itemAt('pages/home', 'a b a', readWith({ needs })),
      itemAt(needs[0], '- a -'),
      itemAt(needs[1], 'a b a'),
      itemAt('pages/other', '- a -'),
    ];
    expect(await commit(items, ['home'])).toEqual({ keys: ['home', 'new-png'], warnings: [] });
  });

  it('a new page that a chosen one links to, and says so', async () => {
    const home = itemAt('pages/home', 'a b a', readWith({ needs: ['pages/unready'] }));
    expect(await commit([home, itemAt('pages/unready', '- a -', readWith({}))], ['home'])).toEqual({
      keys: ['home', 'unready'],
      warnings: ['brought_along'],
    });
  });

  it('what a clone inherited only when its path is given', async () => {
    const base = { applied: 'a', exported: 'b', commit: '', inherited: 'live' };
    const inherited = () => [itemAt('pages/home', 'a b a', { base })];
    expect((await commit(inherited())).keys).toEqual([]);
    expect(await commit(inherited(), ['home'])).toEqual({ keys: ['home'], warnings: ['inherited_adopted'] });
  });

  it('a page of another branch only when it is chosen', async () => {
    const stray = () => [itemAt('pages/home', '- a -', { held: { code: 'other_branch', message: '' } })];
    expect([(await commit(stray())).keys, (await commit(stray(), ['home'])).keys]).toEqual([[], ['home']]);
  });
});
