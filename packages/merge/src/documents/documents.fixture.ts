import type { Item } from '@galley/content';
import type { Resolution } from '../conflict.ts';
import { diffItem } from '../diff/diff-item.ts';
import { mergeItem } from '../items/merge-item.ts';

/** Rows by name, each with its headings. "b" is the heading "Part b", "b!" is that in red, and "b=Soup" is reworded. */
export type Layout = Record<string, string[]>;

function headingOf(spec: string) {
  const [, id = '', red, title = `Part ${id}`] = /^(\w+)(!)?(?:=(.*))?$/.exec(spec) ?? [];
  return { id, title, colour: red ? 'red' : 'black' };
}

const rowsOf = (layout: Layout) =>
  Object.entries(layout).map(([id, specs]) => ({ id, headings: specs.map(headingOf) }));
const copyOf = (layout: Layout) => [
  rowsOf(layout)
    .flatMap(({ headings }) => headings.map(({ title }) => `<h2>${title}</h2>`))
    .join('\t'),
];

export const page = (fields: Item): Item => ({
  title: 'About',
  slug: 'about',
  status: 'publish',
  date: '2024-03-01 09:30:00',
  content: [],
  ...fields,
});

export const elementorPage = (data: unknown, content = ['Copy']): Item =>
  page({
    content,
    meta: { _elementor_data: typeof data === 'string' ? data : JSON.stringify(data), _elementor_edit_mode: 'builder' },
  });

export const shortcodePage = (text: string, meta?: Item): Item =>
  page({ content: text.split('\n'), ...(meta && { meta }) });

export function beaverNodes(layout: Layout): Item {
  const nodes = rowsOf(layout).flatMap((row, position) => [
    { node: row.id, type: 'row', parent: null, position, settings: '' },
    ...row.headings.map(({ id, title, colour }, position) => {
      const settings = { $object: { heading: title, color: colour, type: 'heading' } };
      return { node: id, type: 'module', parent: row.id, position, settings };
    }),
  ]);
  return Object.fromEntries(nodes.map((node) => [node.node, { $object: node }]));
}

export function panelsOf(layout: Layout) {
  const rows = rowsOf(layout);
  const placed = rows.flatMap(({ headings }, grid) => headings.map((heading) => ({ ...heading, grid })));
  return {
    widgets: placed.map(({ id, title, colour, grid }, number) => ({
      title,
      color: colour,
      panels_info: { class: 'SiteOrigin_Widget_Heading_Widget', grid, cell: 0, id: number, widget_id: id },
    })),
    grids: rows.map(() => ({ cells: 1, style: [] })),
    grid_cells: rows.map((_, grid) => ({ grid, index: 0, weight: 1 })),
  };
}

/** One layout as each builder stores it. */
export const BUILDERS: Record<string, (layout: Layout) => Item> = {
  Elementor: (layout) =>
    elementorPage(
      rowsOf(layout).map(({ id, headings }) => ({
        id,
        elType: 'container',
        settings: [],
        elements: headings.map(({ id, title, colour }) => ({
          id,
          elType: 'widget',
          settings: { title, color: colour },
          elements: [],
          widgetType: 'heading',
        })),
      })),
      copyOf(layout),
    ),
  'Beaver Builder': (layout) =>
    page({
      content: copyOf(layout),
      meta: { _fl_builder_data: beaverNodes(layout), _fl_builder_draft: beaverNodes(layout), _fl_builder_enabled: '1' },
    }),
  Bricks: (layout) =>
    page({
      meta: {
        _bricks_page_content_2: rowsOf(layout).flatMap(({ id: parent, headings }) => [
          { id: parent, name: 'section', parent: 0, children: headings.map(({ id }) => id), settings: [] },
          ...headings.map(({ id, title, colour }) => ({
            id,
            name: 'heading',
            parent,
            children: [],
            settings: { text: title, color: colour },
          })),
        ]),
      },
    }),
  SiteOrigin: (layout) => page({ content: copyOf(layout), meta: { panels_data: panelsOf(layout) } }),
  Divi: (layout) =>
    shortcodePage(
      rowsOf(layout)
        .map(({ headings }) => headings.map((one) => `[et_pb_heading title="${one.title}" color="${one.colour}"]`))
        .map((headings) => `[et_pb_row]${headings.join('')}[/et_pb_row]`)
        .join(''),
    ),
};

export const merge = (base: Item | undefined, ours: Item, theirs: Item, resolution?: Resolution) => {
  const first = mergeItem('pages/about', { base, ours, theirs });
  const resolutions = resolution && new Map(first.conflicts.map(({ place }) => [place, resolution]));
  return resolutions ? mergeItem('pages/about', { base, ours, theirs }, resolutions) : first;
};

export const summaryOf = (before: Item, after: Item): string[] =>
  diffItem('pages/about', before, after, () => undefined).summary.map(({ text }) => text);
