import type { Item } from '@galley/content';
import { describe, expect, it } from 'vitest';
import { diffItem, titleOfItem } from '../index.ts';
import { merge, p } from '../pages.fixture.ts';

const told = (reference: string, before: Item, after: Item) =>
  diffItem(reference, before, after, (link) => link.toUpperCase()).summary.map(({ text }) => text);

describe('a widget area', () => {
  const reference = 'widgets/footer';
  const area = (...widgets: unknown[]) => ({ sidebar: 'footer', widgets });
  const posts = (title: string, number: number) => ({ type: 'recent-posts', settings: { title, number } });
  const text = (words: string) => ({ type: 'block', settings: { content: p(words) } });
  const search = { type: 'search', settings: { title: '' } };

  it('merges different widgets, and different settings of one', () => {
    const base = area(posts('News', 5), text('Open daily'));
    expect(
      merge(reference, base, area(text('Open daily'), posts('Latest', 5)), area(posts('News', 3), text('Open now'))),
    ).toEqual({ item: area(text('Open now'), posts('Latest', 3)), conflicts: [] });
  });

  it('does not take a widget for the one of another type that it replaced', () => {
    const { conflicts } = merge(reference, area(posts('News', 5)), area(search), area(posts('News', 3)));
    expect(conflicts).toMatchObject([{ kind: 'edit_delete' }]);
  });

  it('conflicts where the two sides together removed every widget', () => {
    const { conflicts } = merge(reference, area(search, text('Hello')), area(search), area(text('Hello')));
    expect(conflicts).toMatchObject([{ place: 'widgets', kind: 'field' }]);
  });

  it('is summarized widget by widget', () => {
    expect(titleOfItem(reference, area(search))).toBe('Footer widget area');
    expect(
      told(reference, area(posts('News', 5), text('Open daily')), area(posts('News', 3), text('Open now'), search)),
    ).toEqual([
      'Changed the number of widget 1 (Recent posts)',
      'Updated wording in Paragraph in widget 2 (Block)',
      'Added widget 3 (Search)',
    ]);
  });
});

describe('rights', () => {
  const role = (capabilities: Item) => ({ role: 'editor', name: 'Editor', capabilities });
  const user = (...roles: string[]) => ({ login: 'sam', name: 'Sam', slug: 'sam', roles });

  it('merge by capability', () => {
    const [base, ours] = [role({ edit: true, read: true }), role({ publish: true, read: true })];
    expect(merge('roles/editor', base, ours, role({ edit: true, read: false })).item).toEqual(
      role({ publish: true, read: false }),
    );
    expect(told('roles/editor', base, ours)).toEqual([
      'Granted the capability publish',
      'Withdrew the capability edit',
    ]);
  });

  it('merge as a set of roles, unless that would leave none or unite two replacements', () => {
    const roles = (...sides: string[][]) => {
      const [base, ours, theirs] = sides.map((names) => user(...names));
      const { item, conflicts } = merge('users/sam', base, ours, theirs);
      return conflicts.length > 0 ? 'conflict' : item?.roles;
    };
    expect(roles(['a', 'b'], ['a'], ['a', 'b', 'c'])).toEqual(['a', 'c']);
    expect(roles(['a', 'b'], ['a'], ['b'])).toBe('conflict');
    expect(roles(['editor'], ['administrator'], ['subscriber'])).toBe('conflict');
    expect(told('users/sam', user('a'), user('a', 'b'))).toEqual(['Added “b” to Roles']);
  });
});

it('merges translations by language', () => {
  const reference = 'plugins/polylang/translations/pages/about';
  const linked = (members: Item) => ({ of: 'post', members: { en: 'pages/about', ...members } });
  const { item, conflicts } = merge(reference, linked({}), linked({ de: 'pages/wir' }), linked({ fr: 'pages/nous' }));
  expect([item, conflicts]).toEqual([linked({ de: 'pages/wir', fr: 'pages/nous' }), []]);
  expect(told(reference, linked({}), linked({ de: 'pages/wir' }))).toEqual(['Linked the translation for de']);
});

it('keeps the placeholder of a local value whole', () => {
  const option = (key: unknown, size: number) => ({ name: 'shop', value: { key, size } });
  const merged = merge(
    'options/shop',
    option({ $local: true }, 1),
    option({ $secret: 'A' }, 1),
    option({ $secret: null }, 2),
  );
  expect(merged.conflicts).toMatchObject([{ place: 'value.key', ours: { $secret: 'A' }, theirs: { $secret: null } }]);
});
