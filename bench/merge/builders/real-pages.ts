import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unserialize } from '@galley/content';
import { CONTENT, divi, elementor, LEAD, siteOrigin, TAIL, wpBakery } from './formats.ts';
import { type Fields, type Format, type Piece, pageWith, piece, piecesIn } from './piece.ts';

export interface RealPage {
  format: Format;
  page: Piece;
}

const LEAST_WIDGETS = 3;

/** The longest field that has words, which is the one that an edit rewords. */
function textIn(fields: Fields): Partial<Piece> {
  const worded = Object.entries(fields).filter(
    ([name, value]) => typeof value === 'string' && /\p{L} \p{L}/u.test(value) && !/css|class|icon|font/.test(name),
  );
  const [textField, text] = worded.sort((a, b) => b[1].length - a[1].length)[0] ?? [];
  return textField ? { textField, words: text.split(' ') } : {};
}

function fromElementor({ id, ...source }: Fields): Piece {
  const level = source.elType === 'widget' ? 'widget' : source.elType === 'column' ? 'column' : 'row';
  const text = level === 'widget' ? textIn(source.settings) : {};
  const children = source.elements.map(fromElementor);
  return piece({
    level,
    kind: source.widgetType ?? source.elType,
    id,
    source: { ...source, elements: [] },
    children,
    ...text,
  });
}

function fromPanels({ widgets = [], grids = [], grid_cells: cells = [] }: Fields): Piece[] {
  const rows: Piece[] = grids.map((source: Fields) => piece({ level: 'row', kind: 'row', source }));
  for (const source of cells) rows[source.grid]?.children.push(piece({ level: 'column', kind: 'column', source }));
  for (const source of widgets) {
    const { class: kind, widget_id: id = '', grid, cell } = source.panels_info;
    const children = fromPanels(source.panels_data ?? {});
    rows[grid]?.children[cell]?.children.push(
      piece({ level: 'widget', kind, id, source, children, ...textIn(source) }),
    );
  }
  return rows;
}

/** WordPress's own way to find a shortcode, after any white space. */
const SHORTCODE = /(\s*)\[([\w-]+)(?![\w-])([^\]]*)\](?:([\s\S]*?)\[\/\2\])?/gy;

/** Undefined where there is text between the shortcodes. */
function fromShortcodes(text: string): Piece[] | undefined {
  const found = [...text.matchAll(SHORTCODE)];
  if (found.map(([whole]) => whole).join('') !== text.trimEnd()) return undefined;
  return found.map(([, lead, kind = '', list = '', content]) => {
    const source: Fields = Object.fromEntries(
      [...list.matchAll(/([\w-]+)="([^"]*)"/g)].map(([, name, value]) => [name, value]),
    );
    const level = /_(section|row|row_inner)$/.test(kind) ? 'row' : /_column(_inner)?$/.test(kind) ? 'column' : 'widget';
    const children = content ? fromShortcodes(content) : undefined;
    Object.assign(source, {
      [LEAD]: lead,
      [CONTENT]: children ? '' : content,
      [TAIL]: children && /\s*$/.exec(content ?? '')?.[0],
    });
    return piece({ level, kind, source, children: children ?? [], ...(level === 'widget' && textIn(source)) });
  });
}

function pageIn(name: string, value: string): RealPage | undefined {
  const [format, rows] =
    name === '_elementor_data'
      ? [elementor, JSON.parse(value).map(fromElementor)]
      : name === 'panels_data'
        ? [siteOrigin, fromPanels((unserialize(value)?.value ?? {}) as Fields)]
        : [value.startsWith('[vc_') ? wpBakery : divi, fromShortcodes(value) ?? []];
  const page = pageWith(rows);
  return piecesIn(page).filter(({ level }) => level === 'widget').length >= LEAST_WIDGETS
    ? { format, page }
    : undefined;
}

const IN_EXPORT =
  /(?:\[(_elementor_data|panels_data)\]\]><\/wp:meta_key>\s*<wp:meta_value>|<content:encoded>(?=<!\[CDATA\[\[(?:vc|et_pb)_))<!\[CDATA\[([\s\S]*?)\]\]><\//g;

const layoutsIn = (value: unknown): string[] => {
  if (typeof value === 'string') return value.startsWith('[et_pb_section') ? [value] : [];
  return Object.values(value ?? {}).flatMap(layoutsIn);
};

/** The builders' pages in a folder of WordPress exports (.xml) and Divi's layout exports (.json), each once. */
export function realPagesIn(folder: string): RealPage[] {
  const stored = new Map<string, string>();
  for (const file of readdirSync(folder).sort()) {
    if (!/\.(xml|json)$/.test(file)) continue;
    const text = readFileSync(join(folder, file), 'utf8');
    if (file.endsWith('.json')) for (const layout of layoutsIn(JSON.parse(text))) stored.set(layout, 'content');
    else for (const [, name = 'content', value] of text.matchAll(IN_EXPORT)) if (value) stored.set(value, name);
  }
  return [...stored].flatMap(([value, name]) => pageIn(name, value) ?? []);
}
