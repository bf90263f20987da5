import type { BuilderDocument } from '@galley/content';
import { Scope } from '../conflict.ts';
import { mapSides, type Sides, sameValue } from '../versions.ts';
import { type Adapter, type Element, inFixedOrder } from './adapter.ts';
import { Records } from './records.ts';

const [ROW, CELL] = ['row', 'cell'];
export const GRID_COLUMNS = { types: [CELL], width: 'weight' };

/** Three lists: rows, cells that name their row by its position, and widgets that name their row and cell likewise. */
export function gridAdapter(document: BuilderDocument): Adapter {
  const records = new Records(document);
  const { encoding } = records;
  const { rows, cells, widgets, place, inner } = document.grid as NonNullable<BuilderDocument['grid']>;
  const [inRow, inCell, number] = [`${place}.grid`, `${place}.cell`, `${place}.id`] as const;
  const none = encoding.from([]);

  const listIn = (grid: unknown, field: string) => encoding.list(records.get(grid, field) ?? none);
  const numberAt = (record: unknown, path: string) => Number(records.text(record, path) ?? Number.NaN);
  const emptied = (grid: unknown) =>
    [rows, cells, widgets].reduce((rest, list) => records.replace(rest, list, none), grid);

  const readWidget = (widget: unknown): Element | undefined => {
    const own = records.blank(widget, [inRow, inCell, number]);
    const grid = inner && records.get(widget, inner);
    if (!inner || grid === undefined || !encoding.plain(grid)) return records.element(own, []);
    const children = read(grid);
    return children && records.element(records.set(own, inner, emptied(grid)), children);
  };

  const read = (grid: unknown): Element[] | undefined => {
    const [ofRows, ofCells, ofWidgets] = [rows, cells, widgets].map((field) => listIn(grid, field));
    if (!encoding.pairs(grid) || !ofRows || !ofCells || !ofWidgets) return undefined;
    const top = ofRows.map((row) => records.element(records.blank(row, ['cells']), [], ROW));
    for (const cell of ofCells) {
      const row = top[numberAt(cell, 'grid')];
      if (!row) return undefined;
      row.children.push(records.element(records.blank(cell, ['grid', 'index']), [], CELL));
    }
    for (const widget of ofWidgets) {
      const [cell, element] = [top[numberAt(widget, inRow)]?.children[numberAt(widget, inCell)], readWidget(widget)];
      if (!cell || !element) return undefined;
      cell.children.push(element);
    }
    return top;
  };

  /** `frame` is the grid without its lists. `models` are versions of it, whose spelling of numbers is kept. */
  const write = (top: Element[], frame: unknown, models: unknown[]): unknown => {
    const lists = new Map<string, unknown[]>([rows, cells, widgets].map((field) => [field, []]));
    const spelled = new Map(
      [...lists.keys()].map((field) => [field, models.flatMap((grid) => listIn(grid, field)?.slice(0, 1) ?? [])]),
    );
    const add = (field: string, record: unknown, numbers: Record<string, number>) => {
      const filled = Object.entries(numbers).reduce((filling, [path, value]) => {
        const samples = spelled.get(field)?.map((sample) => encoding.plain(records.get(sample, path) ?? none)) ?? [];
        const asText = samples.length > 0 && samples.every((sample) => typeof sample === 'string');
        return records.replace(filling, path, encoding.from(asText ? String(value) : value));
      }, record);
      lists.get(field)?.push(filled);
    };
    const numbers = numbersFor(top, models);
    for (const [y, row] of top.entries()) {
      add(rows, records.recordOf(row), { cells: row.children.length });
      for (const [x, cell] of row.children.entries()) {
        add(cells, records.recordOf(cell), { grid: y, index: x });
        for (const widget of cell.children) {
          const count = lists.get(widgets)?.length ?? 0;
          add(widgets, withInnerGrid(widget, models), { [inRow]: y, [inCell]: x, [number]: numbers[count] ?? count });
        }
      }
    }
    return [...lists].reduce((grid, [field, list]) => {
      const value = encoding.withList(records.get(models[0], field) ?? none, list);
      return list.length > 0 ? records.set(grid, field, value) : grid;
    }, frame);
  };

  const withInnerGrid = (widget: Element, outer: unknown[]): unknown => {
    const record = records.recordOf(widget);
    if (!inner || widget.children.length === 0) return record;
    const olds = outer.flatMap((grid) => listIn(grid, widgets) ?? []);
    const models = olds.flatMap((old) =>
      records.text(old, document.id) === widget.id ? [records.get(old, inner) ?? none] : [],
    );
    return records.set(record, inner, write(widget.children, records.get(record, inner) ?? none, models));
  };

  /** A save numbers the widgets from 0. Older data has other numbers, which stay while no widget comes or goes. */
  const numbersFor = (top: Element[], models: unknown[]): number[] => {
    const count = top.flatMap((row) => row.children.flatMap((cell) => cell.children)).length;
    const all = models.map((grid) => (listIn(grid, widgets) ?? []).map((widget) => numberAt(widget, number)));
    const [first = []] = all;
    return first.length === count && first.every(Number.isInteger) && all.every((one) => sameValue(one, first))
      ? first
      : [];
  };

  return records.adapter({
    read,
    write(top: Element[], versions: Sides<unknown>) {
      const scope = Scope.favouring('ours');
      const frame = encoding.merge(mapSides(versions, emptied), scope);
      // What a grid has beside its lists belongs to no element, so a clash there is one of the whole document.
      return scope.conflicts.length > 0 ? undefined : write(top, frame, inFixedOrder(versions));
    },
  });
}
