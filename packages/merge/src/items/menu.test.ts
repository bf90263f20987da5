import type { Item } from '@galley/content';
import { describe, expect, it } from 'vitest';
import { link, menu, merge } from '../pages.fixture.ts';

const [home, shop, blog, jobs, legal] = ['Home', 'Shop', 'Blog', 'Jobs', 'Legal'].map((title) => link(title)) as [
  Item,
  Item,
  Item,
  Item,
  Item,
];
const mergeMenus = (base: Item[], ours: Item[], theirs: Item[]) =>
  merge('menus/footer', menu(...base), menu(...ours), menu(...theirs));
const store = { ...shop, title: 'Store' };

describe('a menu', () => {
  it.each<[string, Item[], Item[], Item[], Item[]]>([
    ['different additions at one place', [home], [home, legal], [home, jobs], [home, jobs, legal]],
    ['one addition of both sides', [home], [home, jobs], [home, jobs, legal], [home, jobs, legal]],
    ['additions under one new parent', [], [link('More', jobs)], [link('More', legal)], [link('More', jobs, legal)]],
    ['a move into a submenu and a new title', [home, shop], [link('Home', shop)], [home, store], [link('Home', store)]],
    ['a new order and an addition', [home, shop], [shop, home], [home, jobs, shop], [shop, home, jobs]],
    ['a replacement and the same removal', [home, shop], [home, jobs], [home], [home, jobs]],
    ['edits of a repeated entry', [shop, blog, shop], [store, blog, shop], [shop, blog], [store, blog]],
  ])('merges %s', (_, base, ours, theirs, merged) => {
    expect(mergeMenus(base, ours, theirs)).toEqual({ item: menu(...merged), conflicts: [] });
    expect(mergeMenus(base, theirs, ours)).toEqual({ item: menu(...merged), conflicts: [] });
  });

  it('stops at an entry that one side renamed and the other removed', () => {
    expect(mergeMenus([home, shop], [home, store], [home]).conflicts).toMatchObject([
      { kind: 'edit_delete', label: 'Menu entry “Shop”' },
    ]);
  });

  it('keeps an entry’s type, object and destination together', () => {
    const to = (object: string, to: string) => ({ title: 'News', type: 'post_type', object, to });
    const { conflicts } = mergeMenus([to('page', 'pages/a')], [to('page', 'pages/b')], [to('post', 'posts/2024/01/c')]);
    expect(conflicts).toMatchObject([{ place: 'items:1.to', theirs: { object: 'post', to: 'posts/2024/01/c' } }]);
  });

  it('keeps positions only while the tree has one side’s shape', () => {
    const placed = (...entries: Item[]) => entries.map((entry, index) => ({ ...entry, position: index + 1 }));
    expect(mergeMenus(placed(home, shop), placed(home, store), placed(home, shop, jobs)).item).toEqual(
      menu(...placed(home, store, jobs)),
    );
    expect(mergeMenus(placed(home), placed(home, jobs), placed(home, legal)).item).toEqual(menu(home, jobs, legal));
  });
});
