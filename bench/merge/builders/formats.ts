import { copyOfText, type Fields, type Format, filled, type Piece, piecesIn, type WidgetKind } from './piece.ts';

type Widgets = Record<WidgetKind, [kind: string, textField?: string]>;

const widget = (widgets: Widgets, what: WidgetKind, source: Fields) => {
  const [kind, textField] = widgets[what];
  return { kind, textField, source };
};

/** As PHP encodes it, and with a bare token where a number stood. */
const phpJson = (value: unknown): string =>
  JSON.stringify(value)
    .replace(/\{\{@[^{}]*\}\}|\/|[\u0080-\uffff]/g, (found) => {
      if (found.length > 1) return found;
      return found === '/' ? '\\/' : `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`;
    })
    .replace(/"(\{\{@id:[^{}]*\}\})"/g, '$1');

function elementorFormat(name: string, widgets: Widgets, isTyped: boolean): Format {
  const typed = (fields: Fields) =>
    Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, { $$type: 'string', value }]));
  const node = (one: Piece): Fields => {
    const settings = { ...one.source.settings, ...(isTyped ? typed(filled({}, one)) : filled({}, one)) };
    const { length } = Object.keys(settings);
    return { id: one.id, ...one.source, settings: length > 0 ? settings : [], elements: one.children.map(node) };
  };
  return {
    name,
    ids: 'all',
    make(what, isInner, picture) {
      if (what === 'row' || what === 'column') {
        const kind = isTyped ? 'e-flexbox' : what === 'row' ? 'section' : 'column';
        const settings = kind === 'column' ? { _column_size: 50 } : {};
        return { kind, source: { elType: kind, settings, elements: [], isInner } };
      }
      const image = isTyped ? { $$type: 'image-attachment-id', value: picture } : { id: picture };
      const settings = what === 'image' ? { image } : {};
      return widget(widgets, what, { elType: 'widget', settings, elements: [], widgetType: widgets[what][0] });
    },
    write: (page) => ({
      content: copyOfText(page, '\t\t\t\t'),
      meta: { _elementor_data: phpJson(page.children.map(node)), _elementor_edit_mode: 'builder' },
    }),
  };
}

export const elementor = elementorFormat(
  'Elementor',
  {
    heading: ['heading', 'title'],
    text: ['text-editor', 'editor'],
    button: ['button', 'text'],
    image: ['image'],
    spacer: ['spacer'],
  },
  false,
);

const elementor4 = elementorFormat(
  'Elementor 4',
  {
    heading: ['e-heading', 'title'],
    text: ['e-paragraph', 'paragraph'],
    button: ['e-button', 'text'],
    image: ['e-image'],
    spacer: ['e-divider'],
  },
  true,
);

const BEAVER: Widgets = {
  heading: ['heading', 'heading'],
  text: ['rich-text', 'text'],
  button: ['button', 'text'],
  image: ['photo'],
  spacer: ['separator'],
};

const beaver: Format = {
  name: 'Beaver Builder',
  ids: 'all',
  make(what, inner, photo) {
    if (what === 'row') return { kind: inner ? 'column-group' : 'row', source: {} };
    if (what === 'column') return { kind: what, source: { size: 50 } };
    return widget(BEAVER, what, { type: BEAVER[what][0], ...(what === 'image' && { photo }) });
  },
  write(page) {
    const nodes: Fields[] = [];
    const add = (one: Piece, parent: string | null, position: number): void => {
      const type = one.level === 'widget' ? 'module' : one.kind;
      nodes.push({ node: one.id, type, parent, position, settings: { $object: filled(one.source, one) } });
      const holder = type === 'row' ? `g${one.id}` : one.id;
      if (type === 'row') nodes.push({ node: holder, type: 'column-group', parent: one.id, position: 0, settings: '' });
      for (const [index, child] of one.children.entries()) add(child, holder, index);
    };
    for (const [index, row] of page.children.entries()) add(row, null, index);
    // The map is in no order of the page's.
    nodes.sort((a, b) => (a.node < b.node ? -1 : 1));
    const data = Object.fromEntries(nodes.map((node) => [node.node, { $object: node }]));
    return {
      content: ['<!-- wp:fl-builder/layout -->', ...copyOfText(page, '\n'), '<!-- /wp:fl-builder/layout -->'],
      meta: { _fl_builder_data: data, _fl_builder_draft: data, _fl_builder_enabled: '1' },
    };
  },
};

const BRICKS: Widgets = {
  heading: ['heading', 'text'],
  text: ['text', 'text'],
  button: ['button', 'text'],
  image: ['image'],
  spacer: ['divider'],
};

const bricks: Format = {
  name: 'Bricks',
  ids: 'all',
  make(what, inner, id) {
    if (what === 'row' || what === 'column')
      return { kind: what === 'row' && !inner ? 'section' : 'block', source: {} };
    return widget(BRICKS, what, what === 'image' ? { image: { id } } : {});
  },
  write(page) {
    const nodes = (one: Piece, parent: string | 0): Fields[] => {
      const settings = filled(one.source, one);
      const children = one.children.map(({ id }) => id);
      return [
        { id: one.id, name: one.kind, parent, children, settings: Object.keys(settings).length > 0 ? settings : [] },
        ...one.children.flatMap((child) => nodes(child, one.id)),
      ];
    };
    return { meta: { _bricks_page_content_2: page.children.flatMap((row) => nodes(row, 0)) } };
  },
};

const LAYOUT_WIDGET = 'SiteOrigin_Panels_Widgets_Layout';
const SITEORIGIN: Widgets = {
  heading: ['SiteOrigin_Widget_Headline_Widget', 'title'],
  text: ['SiteOrigin_Widget_Editor_Widget', 'text'],
  button: ['SiteOrigin_Widget_Button_Widget', 'text'],
  image: ['SiteOrigin_Widget_Image_Widget'],
  spacer: ['WP_Widget_Search'],
};

function panelsOf(rows: Piece[]): Fields {
  const data: Fields = { widgets: [], grids: [], grid_cells: [] };
  for (const [grid, row] of rows.entries()) {
    data.grids.push({ ...filled(row.source, row), cells: row.children.length });
    for (const [cell, column] of row.children.entries()) {
      data.grid_cells.push({
        ...filled(column.source, column),
        grid,
        ...('index' in column.source && { index: cell }),
      });
      for (const one of column.children) {
        // A row inside a column stands in a layout widget of its own.
        const fields = one.level === 'row' ? { panels_data: panelsOf([one]) } : filled(one.source, one);
        const info = { class: one.level === 'row' ? LAYOUT_WIDGET : one.kind, ...fields.panels_info };
        data.widgets.push({
          ...fields,
          ...(one.level === 'widget' && fields.panels_data?.grids && { panels_data: panelsOf(one.children) }),
          panels_info: { ...info, grid, cell, id: data.widgets.length, ...(one.id && { widget_id: one.id }) },
        });
      }
    }
  }
  return data;
}

export const siteOrigin: Format = {
  name: 'SiteOrigin',
  ids: 'widgets',
  make(what, _, image) {
    if (what === 'row') return { kind: what, source: { cells: 0, style: [] } };
    if (what === 'column') return { kind: what, source: { grid: 0, index: 0, weight: 0.5, style: [] } };
    return widget(SITEORIGIN, what, what === 'image' ? { image } : {});
  },
  write: (page) => ({ content: copyOfText(page, '\n'), meta: { panels_data: panelsOf(page.children) } }),
};

/** A piece's `source` has its attributes, and under these keys what is around them. */
export const [CONTENT, LEAD, TAIL] = ['(content)', '(lead)', '(tail)'];

function printShortcode(one: Piece): string {
  const { [CONTENT]: content, [LEAD]: lead = '', [TAIL]: tail = '', ...attributes } = filled(one.source, one);
  const written = Object.entries(attributes).map(([name, value]) => ` ${name}="${value}"`);
  const inside =
    content === undefined ? '' : `${content}${one.children.map(printShortcode).join('')}${tail}[/${one.kind}]`;
  return `${lead}[${one.kind}${written.join('')}]${inside}`;
}

const writeShortcodes = (page: Piece) => ({ content: page.children.map(printShortcode).join('').split('\n') });

const WPBAKERY: Widgets = {
  heading: ['vc_custom_heading', 'text'],
  text: ['vc_column_text', CONTENT],
  button: ['vc_btn', 'title'],
  image: ['vc_single_image'],
  spacer: ['vc_empty_space'],
};

export const wpBakery: Format = {
  name: 'WPBakery',
  ids: 'none',
  make(what, inner, image) {
    if (what !== 'row' && what !== 'column') return widget(WPBAKERY, what, what === 'image' ? { image } : {});
    return {
      kind: `vc_${what}${inner ? '_inner' : ''}`,
      source: { [CONTENT]: '', ...(what === 'column' && { width: '1/2' }) },
    };
  },
  write: writeShortcodes,
};

const DIVI: Widgets = {
  heading: ['et_pb_heading', 'title'],
  text: ['et_pb_text', CONTENT],
  button: ['et_pb_button', 'button_text'],
  image: ['et_pb_image'],
  spacer: ['et_pb_divider'],
};

export const divi: Format = {
  name: 'Divi',
  ids: 'none',
  make(what, inner, src) {
    const source = { [CONTENT]: '', _builder_version: '4.27.4', _module_preset: 'default' };
    if (what !== 'row' && what !== 'column') return widget(DIVI, what, { ...(what === 'image' && { src }), ...source });
    return {
      kind: `et_pb_${what}${inner ? '_inner' : ''}`,
      source: { ...(what === 'column' && { type: '1_2' }), ...source },
    };
  },
  write(page) {
    const [first] = piecesIn(page);
    const { content } = writeShortcodes(page);
    // A generated page has rows at its top, and Divi wants a section around them.
    return !first || first.kind === 'et_pb_section'
      ? { content }
      : { content: `[et_pb_section]${content.join('\n')}[/et_pb_section]`.split('\n') };
  },
};

export const FORMATS = [elementor, elementor4, beaver, siteOrigin, bricks, wpBakery, divi];
