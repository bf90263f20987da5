import { describe, expect, it } from 'vitest';
import { serialize, type Value } from '../php/serialized.ts';
import { move, postRows, siteAt } from '../site.fixture.ts';
import { faultOfReference } from './rule-schemas.ts';
import type { ReferenceRule } from './rules.ts';

function arrival(value: string, ...rules: ReferenceRule[]) {
  const from = siteAt({ home: 'https://stg.test', rules });
  return move(postRows({ meta: [['tree', value]] }), { from }).rows.meta[0]?.[1];
}

describe('widgets inside a builder', () => {
  it('follow their rules where a value above them names the type', () => {
    const tree = (menu: number, image: number, poll: number) =>
      JSON.stringify([
        {
          kind: 'wp-widget-nav_menu',
          settings: { wp: { nav_menu: `${menu}`, attachment_id: 7 } },
          elements: [
            { settings: { wp: { attachment_id: image } }, kind: 'wp-widget-media_image' },
            { kind: 'wp-widget-acme', settings: { wp: { nav_menu: 2, page: poll } } },
          ],
        },
      ]);
    const arrived = arrival(
      tree(2, 7, 5),
      { postMeta: 'tree', path: '**.settings.wp', to: 'widget', typeIn: 'kind', prefix: 'wp-widget-' },
      { widget: 'acme', path: 'page', to: 'post' },
    );
    expect(arrived).toBe(tree(200, 70, 50));
  });

  it('follow their rules where a value beside them names the class', () => {
    const tree = (ids: number[]): Value => [
      { ids, info: { $object: { class: 'WP_Widget_Media_Gallery' } } },
      { ids: [7], info: { class: 'Acme_Widget' } },
    ];
    const rule: ReferenceRule = { postMeta: 'tree', path: '*', to: 'widget', typeIn: 'info.class' };
    expect(arrival(serialize(tree([7, 8])), rule)).toBe(serialize(tree([70, 80])));
  });

  it('follow their rules where their key names the type', () => {
    const tree = (exclude: string) => serialize({ 'widget-pages': { exclude }, 'widget-acme': { exclude: '5' } });
    expect(arrival(tree('5,6'), { postMeta: 'tree', to: 'widget', prefix: 'widget-' })).toBe(tree('50,60'));
  });

  it('are refused with fields that say nothing of a widget', () => {
    expect(faultOfReference({ shortcode: 'a', path: 'b', to: 'widget' })).toMatch(/leads to a widget/);
    expect(faultOfReference({ postMeta: 'a', typeIn: 'b', to: 'post' })).toMatch(/typeIn/);
  });
});

describe('shortcodes inside JSON', () => {
  it.each<[string, (text: string) => string]>([
    ['escaped quotes', (text) => JSON.stringify({ text })],
    ['the escapes of block attributes', (text) => JSON.stringify({ text }).replaceAll('\\"', '\\u0022')],
    ['JSON inside JSON', (text) => JSON.stringify([JSON.stringify({ text })])],
  ])('follow their rules with %s', (_, wrap) => {
    const text = (a: number, b: number) => wrap(`[gallery\nlink="a/b"\tids="${a},${b}"] [[gallery ids="7"]]`);
    expect(arrival(text(7, 8))).toBe(text(70, 80));
  });
});
