import { type Item, Profiles, parseProfile } from '@galley/content';
import { describe, expect, it } from 'vitest';
import { mergeItem } from '../items/merge-item.ts';
import {
  BUILDERS,
  beaverNodes,
  elementorPage,
  type Layout,
  merge,
  page,
  panelsOf,
  shortcodePage,
  summaryOf,
} from './documents.fixture.ts';

const BASE: Layout = { one: ['a', 'b', 'c'], two: ['d', 'e'], three: ['f', 'g'] };
/** The document alone, as text, so that the order of keys counts. */
const stored = (item: Item | undefined) => JSON.stringify(item?.meta ?? item?.content);
const labels = ({ conflicts }: ReturnType<typeof merge>) => conflicts.map(({ label }) => label);

function expectMerge(base: Item, ours: Item, theirs: Item, right: Item): void {
  for (const merged of [merge(base, ours, theirs), merge(base, theirs, ours)]) {
    expect(labels(merged)).toEqual([]);
    expect(stored(merged.item)).toBe(stored(right));
  }
}

describe.each(Object.entries(BUILDERS))('a page of %s', (_, write) => {
  const edited = (rows: Layout) => write({ ...BASE, ...rows });
  const base = edited({});

  it.each<[string, Layout, Layout, Layout]>([
    [
      'wording and colour of one heading',
      { one: ['a', 'b=Part b now', 'c'] },
      { one: ['a', 'b!', 'c'] },
      { one: ['a', 'b!=Part b now', 'c'] },
    ],
    [
      'a move and an edit',
      { one: ['a', 'c'], three: ['f', 'b', 'g'] },
      { one: ['a', 'b!', 'c'] },
      { one: ['a', 'c'], three: ['f', 'b!', 'g'] },
    ],
    [
      'additions to one row',
      { two: ['x=Soup', 'd', 'e'] },
      { two: ['d', 'e', 'y=Pies'] },
      { two: ['x=Soup', 'd', 'e', 'y=Pies'] },
    ],
    ['a deletion and a new row', { one: ['b', 'c'] }, { four: ['x=Soup'] }, { one: ['b', 'c'], four: ['x=Soup'] }],
  ])('merges %s', (_, ours, theirs, right) => expectMerge(base, edited(ours), edited(theirs), edited(right)));

  it('keeps an edit in a row that the other side moved', () => {
    const swapped = (one: string[]) => write({ two: ['d', 'e'], one, three: ['f', 'g'] });
    expectMerge(base, swapped(['a', 'b', 'c']), edited({ one: ['a', 'b!', 'c'] }), swapped(['a', 'b!', 'c']));
  });

  it.each<[string, Item, Item]>([
    [
      'two places for a heading',
      edited({ one: ['a', 'c'], two: ['d', 'b', 'e'] }),
      edited({ one: ['a', 'c'], three: ['f', 'b', 'g'] }),
    ],
    ['a deleted heading that was edited', edited({ one: ['a', 'c'] }), edited({ one: ['a', 'b!', 'c'] })],
    [
      'a deleted row that was added to',
      write({ one: ['a', 'b', 'c'], two: ['d', 'e'] }),
      edited({ three: ['f', 'g', 'x=Soup'] }),
    ],
  ])('asks once about %s, and gives the side that is chosen', (_, ours, theirs) => {
    expect(labels(merge(base, ours, theirs))).toHaveLength(1);
    expect(stored(merge(base, ours, theirs, { take: 'ours' }).item)).toBe(stored(ours));
    expect(stored(merge(base, ours, theirs, { take: 'theirs' }).item)).toBe(stored(theirs));
  });

  it('names the heading that has two wordings, and keeps its new colour with either', () => {
    const [ours, theirs] = [edited({ two: ['d!=Part d soup', 'e'] }), edited({ two: ['d=Part d pies', 'e'] })];
    expect(merge(base, ours, theirs).conflicts).toMatchObject([
      { label: expect.stringMatching(/^Heading: Part d › \w+$/), ours: 'Part d soup', theirs: 'Part d pies' },
    ]);
    expect(merge(base, ours, theirs, { take: 'theirs' }).item).toEqual(edited({ two: ['d!=Part d pies', 'e'] }));
    const written = merge(base, ours, theirs, { take: 'value', value: 'Both' }).item;
    expect(stored(written)).toBe(stored(edited({ two: ['d!=Both', 'e'] })));
  });

  it('tells each edit once, in a short line', () => {
    const after = edited({ one: ['x=Soup', 'a', 'c!'], two: ['d=Part d now'], three: ['f', 'b', 'g'] });
    expect(summaryOf(base, after)).toEqual([
      'Added Heading: Soup',
      'Restyled Heading: Part c (color)',
      'Updated Heading: Part d now',
      'Removed Heading: Part e',
      'Moved Heading: Part b after Heading: Part f',
    ]);
  });
});

describe('nested JSON', () => {
  const write = BUILDERS.Elementor as (layout: Layout) => Item;

  it('follows an ID through a move and a rewrite, and does not take a new widget for an old one', () => {
    const [base, recoloured] = [write(BASE), write({ ...BASE, one: ['a', 'b!', 'c'] })];
    const moved = (b: string) => write({ ...BASE, one: ['a', 'c'], two: ['d', 'e', b] });
    expectMerge(base, moved('b=Soup'), recoloured, moved('b!=Soup'));
    expect(merge(base, write({ ...BASE, one: ['a', 'x=Part b', 'c'] }), recoloured).conflicts).toMatchObject([
      { kind: 'edit_delete' },
    ]);
  });

  it('keeps escapes, spacing, long numbers and bare tokens', () => {
    const data = (title: string, size: string) =>
      elementorPage(
        `[\n {"id": "a", "settings": {"title": "${title}\\u00e9\\/", "image": {"id": {{@id:pages/home}}}}, "elements": [ ]},\n {"id": "b", "settings": {"n": 1.0, "size": ${size}}}\n]`,
      );
    expectMerge(
      data('Caf', '1'),
      data('Th', '1'),
      data('Caf', '12345678901234567890'),
      data('Th', '12345678901234567890'),
    );
  });

  it("reads version 4's typed values", () => {
    const typed = (value: string) =>
      elementorPage([{ id: 'a', widgetType: 'e-heading', settings: { title: { $$type: 'string', value } } }]);
    expect(summaryOf(typed('Soup'), typed('Pies'))).toEqual(['Updated Heading: Pies']);
  });

  it("makes one conflict of a picture's ID and address", () => {
    const image = (id: number) =>
      elementorPage([{ id: 'a', widgetType: 'image', settings: { image: { id, url: `/${id}.jpg` } } }]);
    expect(labels(merge(image(1), image(2), image(3)))).toEqual(['Image › image id, image url']);
    const value = { 'settings.image.id': 4, 'settings.image.url': '/4.jpg' };
    expect(merge(image(1), image(2), image(3), { take: 'value', value }).item).toEqual(image(4));
  });

  it('refuses a resolution that has a widget twice', () => {
    const [ours, theirs] = [write({ ...BASE, two: ['d', 'e', 'x'] }), write({ ...BASE, two: ['d', 'e', 'y'] })];
    const value = [{ type: 'heading', fields: { id: 'a' } }];
    expect(() => merge(write(BASE), ours, theirs, { take: 'value', value })).toThrow('would be doubled');
    expect(stored(merge(write(BASE), ours, theirs, { take: 'both' }).item)).toBe(
      stored(write({ ...BASE, two: ['d', 'e', 'x', 'y'] })),
    );
  });

  it('asks about the whole layout where a mix of choices would double a widget', () => {
    const merged = merge(undefined, write({ one: ['a', 'b'], two: ['c'] }), write({ one: ['a'], two: ['c', 'b'] }));
    expect(labels(merged)).toEqual(['Layout, as a whole']);
  });

  it('asks about the whole layout where a version is damaged', () => {
    expect(labels(merge(write(BASE), elementorPage('[{"id":'), write({ one: ['a'] })))).toContain('Layout, as a whole');
  });

  it("serves a repository's profile", () => {
    const documents = [{ postMeta: 'acme', encoding: 'serialized', id: 'uid', children: 'kids' }];
    const file = Buffer.from(JSON.stringify({ id: 'acme', label: 'Acme', signs: ['plugin:acme'], documents }));
    const profiles = Profiles.of({ profiles: [parseProfile('galley-profiles/acme.json', file)] });
    const inRow = (row: number, text: string) =>
      page({ meta: { acme: [0, 1].map((at) => ({ uid: `r${at}`, kids: at === row ? [{ uid: 'w', text }] : [] })) } });
    const versions = { base: inRow(0, 'Soup'), ours: inRow(1, 'Soup'), theirs: inRow(0, 'Pies') };
    expect(mergeItem('pages/about', versions, new Map(), profiles)).toEqual({ item: inRow(1, 'Pies'), conflicts: [] });
  });
});

describe('the copy of the text', () => {
  const write = (one: string[]) => (BUILDERS.Elementor as (layout: Layout) => Item)({ one });

  it("has both sides' words", () => {
    expect(merge(write(['a', 'b']), write(['a=Soup', 'b']), write(['a', 'b=Pies'])).item).toEqual(
      write(['a=Soup', 'b=Pies']),
    );
  });

  it('is real content on a side that left the builder', () => {
    const left = {
      ...write(['a']),
      content: ['Written anew'],
      meta: { ...(write(['a']).meta as Item), _elementor_edit_mode: '' },
    };
    expect(labels(merge(write(['a']), left, write(['a=Soup'])))).toEqual(['Content']);
  });
});

describe('a flat list', () => {
  const beaver = (data: Item, draft = data) => page({ meta: { _fl_builder_data: data, _fl_builder_draft: draft } });
  const nodes = (rows: Layout) => beaverNodes({ ...BASE, ...rows });

  it('keeps what the builder left behind, and gaps in its positions', () => {
    const extra = {
      lost: { $object: { node: 'lost', type: 'module', parent: 'gone', position: 3 } },
      late: { $object: { node: 'late', type: 'module', parent: 'three', position: '7' } },
    };
    const saved = (rows: Layout) => beaver({ ...nodes(rows), ...extra });
    const [one, two] = [
      ['a!', 'b', 'c'],
      ['e', 'd'],
    ];
    expectMerge(saved({}), saved({ one }), saved({ two }), saved({ one, two }));
  });

  it('merges a draft apart from the published page', () => {
    const [one, two] = [
      ['a!', 'b', 'c'],
      ['d', 'e!'],
    ];
    const drafted = beaver(nodes({}), nodes({ two }));
    expectMerge(beaver(nodes({})), beaver(nodes({ one })), drafted, beaver(nodes({ one }), nodes({ one, two })));
    expect(summaryOf(beaver(nodes({})), drafted)).toEqual(['Draft: Restyled Heading: Part e (color)']);
  });
});

describe('a grid', () => {
  it('merges widgets that were copied with their ID', () => {
    const write = (one: string[]) => page({ meta: { panels_data: panelsOf({ one }) } });
    const [soup, pies] = ['a=Soup', 'a=Pies'];
    expectMerge(write([soup, pies, 'b']), write([pies, 'b']), write([soup, pies, 'b!']), write([pies, 'b!']));
  });

  it('merges inside a layout that the other side moved', () => {
    const nested = (outer: Layout, inner: Layout) => {
      const data = panelsOf(outer);
      const widgets = data.widgets.map((one) =>
        one.panels_info.widget_id === 'b' ? { ...one, panels_data: panelsOf(inner) } : one,
      );
      return page({ meta: { panels_data: { ...data, widgets } } });
    };
    const moved = { ...BASE, one: ['a', 'c'], two: ['d', 'e', 'b'] };
    expectMerge(
      nested(BASE, { in: ['x', 'y'] }),
      nested(moved, { top: ['z'], in: ['x', 'y'] }),
      nested(BASE, { in: ['x', 'y!'] }),
      nested(moved, { top: ['z'], in: ['x', 'y!'] }),
    );
  });
});

describe('shortcodes', () => {
  const row = (inside: string) => shortcodePage(`[vc_row]\n[vc_column]${inside}[/vc_column]\n[/vc_row]\n`);

  it('merge the settings that are packed into one attribute', () => {
    const heading = (font: string) => row(`[vc_custom_heading text='Soup'  font_container="${font}" /]`);
    expectMerge(
      heading('tag:h2|color:red'),
      heading('tag:h3|color:red'),
      heading('tag:h2|color:blue'),
      heading('tag:h3|color:blue'),
    );
  });

  it('leave brackets in a text to that text', () => {
    const text = (first: string, last: string) =>
      row(`[vc_column_text]${first} [1] [[gallery]]\n\n[icon]\n\n${last}[/vc_column_text]`);
    expectMerge(text('A', 'Z'), text('B', 'Z'), text('A', 'Y'), text('B', 'Y'));
  });

  it('stop where equal rows came together, and the other side emptied one of them', () => {
    const rows = (...insides: string[]) =>
      shortcodePage(insides.map((inside) => `[vc_row][vc_column]${inside}[/vc_column][/vc_row]`).join(''));
    const [space, soup, pies, tea] = [
      '[vc_empty_space]',
      '[vc_btn title="Soup"]',
      '[vc_btn title="Pies"]',
      '[vc_btn title="Tea"]',
    ];
    const merged = merge(
      rows(space, soup, pies, space, tea),
      rows(soup, pies, space, space, tea),
      rows('', soup, pies, space, tea),
    );
    expect(merged.conflicts[0]).toMatchObject({ kind: 'edit_delete', label: 'Row 1 of 5' });
  });

  it('do not restyle a new row that stands where the restyled one stood', () => {
    const rowOf = (inside: string, style = '') => `[vc_row${style}][vc_column]${inside}[/vc_column][/vc_row]`;
    const [text, space] = [
      '[vc_row][vc_column width="1/1"][vc_btn title="Soup"][/vc_column][/vc_row]',
      '[vc_empty_space]',
    ];
    const [plain, last] = [rowOf(space), rowOf('[vc_btn title="Pies"]')];
    const pageOf = (...rows: string[]) => shortcodePage([plain, text, ...rows].join(''));
    const theirs = pageOf(text, last, rowOf(space, ' b="2"'));
    const merged = merge(pageOf(plain, last), pageOf(rowOf(space, ' a="1"'), last), theirs, { take: 'theirs' });
    expect(merged.conflicts).not.toEqual([]);
    expect(stored(merged.item)).toBe(stored(theirs));
  });

  it('refuse a value that would end its attribute', () => {
    const button = (title: string) => row(`[vc_btn title="${title}"]`);
    expect(() => merge(button('A'), button('B'), button('C'), { take: 'value', value: 'D"]' })).toThrow('double quote');
  });

  it('never conflict over the version that saved them', () => {
    const text = (more: string) => shortcodePage(`[et_pb_text ${more}]Soup[/et_pb_text]`);
    expectMerge(
      text('_builder_version="4.1"'),
      text('_builder_version="4.2" a="1"'),
      text('_builder_version="4.3"'),
      text('_builder_version="4.3" a="1"'),
    );
  });

  it("join both sides' CSS", () => {
    const styled = (first: string, last: string) =>
      shortcodePage(`[vc_row][vc_btn title="Soup" css="${first}"][vc_btn title="Pies" css="${last}"][/vc_row]`, {
        _wpb_shortcodes_custom_css: first + last,
      });
    expectMerge(styled('.a{}', '.b{}'), styled('.c{}', '.b{}'), styled('.a{}', '.d{}'), styled('.c{}', '.d{}'));
  });

  it('do not give a row more columns than its widths allow', () => {
    const columns = (...titles: string[]) =>
      shortcodePage(
        `[vc_row]${titles.map((title) => `[vc_column width="1/${titles.length}"][vc_btn title="${title}"][/vc_column]`).join('')}[/vc_row]`,
      );
    const base = columns('Soup', 'Pies');
    expect(labels(merge(base, columns('Tea', 'Soup', 'Pies'), columns('Soup', 'Pies', 'Cake')))).toEqual([
      'Content, as a whole',
    ]);
    expectMerge(
      base,
      columns('Tea', 'Soup', 'Pies'),
      columns('Soup', 'Pies today'),
      columns('Tea', 'Soup', 'Pies today'),
    );
  });
});
