import { type BuilderDocument, groupBy, MAX_DEPTH } from '@galley/content';
import { sameItems } from '../sequence/chunks.ts';
import { mergedKeys } from '../sequence/interleave.ts';
import { mapSides, type Sides, sideWithAllChanges } from '../versions.ts';
import { type Adapter, allOf, type Element, inFixedOrder, readAll } from './adapter.ts';
import { Records } from './records.ts';

/** Stands for the parent of the top level, which builders write as null, 0 or "". */
const TOP = '';

/** One version of the list. */
interface Listing {
  /** By ID, in the list's order. */
  nodes: Map<string, unknown>;
  /** The IDs under each parent, in the order of the page. */
  under: Map<string, string[]>;
  /** Nodes whose parent is missing. Builders leave such behind and never show them. They are kept as they are. */
  strays: string[];
}

const idsOf = (elements: Element[]): string[] => elements.map(({ id }) => id ?? '');

/** One list, or a map by ID, of nodes that name their parents. Siblings go by a position, by their parent's list, or as listed. */
export function flatAdapter(document: BuilderDocument): Adapter {
  const records = new Records(document);
  const { encoding } = records;
  const { id, parent = 'parent', position, children } = document;
  const parentOf = (node: unknown): string => records.text(node, parent)?.replace(/^0$/, TOP) ?? TOP;

  const listingOf = (stored: unknown): Listing | undefined => {
    const pairs = encoding.pairs(stored);
    const nodes = new Map(pairs?.map(([, node]) => [records.text(node, id) ?? TOP, node]));
    if (nodes.size !== pairs?.length || nodes.has(TOP)) return undefined;
    if (!encoding.list(stored) && pairs.some(([key, node]) => key !== records.text(node, id))) return undefined;
    const ranks = new Map([...nodes].map(([key, node]) => [key, Number(records.text(node, position)) || 0]));
    const ranked = [...nodes.keys()].sort((a, b) => (ranks.get(a) as number) - (ranks.get(b) as number));
    const under = groupBy(ranked, (key) => parentOf(nodes.get(key)));
    for (const [key, node] of children === undefined ? [] : nodes) {
      const listed = encoding.pairs(records.get(node, children as string) ?? encoding.from([]));
      const ids = readAll(listed, ([, child]) => records.textOf(child));
      if (!ids || !sameItems(ids.toSorted(), (under.get(key) ?? []).toSorted())) return undefined;
      under.set(key, ids);
    }
    return {
      nodes,
      under,
      strays: [...under].flatMap(([key, ids]) => (key === TOP || nodes.has(key) ? [] : ids)).sort(),
    };
  };

  const read = (stored: unknown): Element[] | undefined => {
    const listing = listingOf(stored);
    if (!listing) return undefined;
    const build = (key: string, placing: (string | undefined)[], depth: number): Element => {
      const inner = depth < MAX_DEPTH ? (listing.under.get(key) ?? []) : [];
      const held = inner.map((child) => build(child, [parent, position], depth + 1));
      return records.element(records.blank(listing.nodes.get(key), [...placing, children]), held);
    };
    const top = [
      ...listing.strays.map((key) => build(key, [], 0)),
      ...(listing.under.get(TOP) ?? []).map((key) => build(key, [parent, position], 0)),
    ];
    // Nodes that are each other's parents are not reached.
    return allOf(top).length === listing.nodes.size ? top : undefined;
  };

  const write = (elements: Element[], versions: Sides<unknown>): unknown => {
    const models = inFixedOrder(versions);
    const listings = new Map(models.map((stored) => [stored, listingOf(stored) as Listing]));
    const sides = mapSides(versions, (stored) => listings.get(stored) as Listing);
    const known = [...listings.values()];
    const topMark = known.flatMap(
      ({ nodes, under }) => records.get(nodes.get(under.get(TOP)?.[0] ?? TOP), parent) ?? [],
    );
    const nodes = new Map<string, unknown>();
    const families: string[][] = [];

    /** The version to copy these siblings' places from: one that has just these, and of two the one that renumbered. */
    const modelFor = (holder: string, ids: string[]): Listing | undefined => {
      const fitting = known.filter(({ under }) => sameItems(under.get(holder) ?? [], ids));
      const numbers = mapSides(sides, ({ nodes }) => ids.map((key) => records.text(nodes.get(key), position)));
      return fitting.find((listing) => listing === sides[sideWithAllChanges(numbers) ?? 'base']) ?? fitting[0];
    };

    const enter = (element: Element, record: unknown): void => {
      const [key, ids] = [element.id ?? TOP, idsOf(element.children)];
      const model = modelFor(key, ids);
      const listed = (children && records.get(model?.nodes.get(key), children)) ?? encoding.from(ids);
      nodes.set(
        key,
        children && ids.length > 0 ? records.set(record, children, listed) : records.replace(record, children, listed),
      );
      place(element.children, model, records.get(record, id as string));
    };

    const place = (siblings: Element[], model: Listing | undefined, holder: unknown): void => {
      families.push(idsOf(siblings));
      for (const [index, element] of siblings.entries()) {
        const old = model?.nodes.get(element.id ?? TOP);
        const fill = (record: unknown, path: string, value: unknown) =>
          old === undefined ? records.set(record, path, value) : records.replace(record, path, records.get(old, path));
        const placed = fill(records.recordOf(element), parent, holder);
        enter(element, position ? fill(placed, position, encoding.from(index)) : placed);
      }
    };

    const isStray = (element: Element) => parentOf(records.recordOf(element)) !== TOP;
    for (const stray of elements.filter(isStray)) enter(stray, records.recordOf(stray));
    const top = elements.filter((element) => !isStray(element));
    place(top, modelFor(TOP, idsOf(top)), topMark[0] ?? encoding.from(null));

    const ordered = (known.every(isInPageOrder) ? [...nodes.keys()] : listOrder(sides, nodes, families)).map(
      (key): [string, unknown] => [key, nodes.get(key)],
    );
    const map = models.find((stored) => !encoding.list(stored));
    if (map !== undefined) return encoding.withPairs(map, ordered);
    return encoding.withList(
      models[0],
      ordered.map(([, node]) => node),
    );
  };

  /** Each node stays where the sides list it, unless that is what orders it among its siblings. */
  const listOrder = (sides: Sides<Listing>, nodes: Map<string, unknown>, families: string[][]): string[] => {
    const { base = [], ours, theirs } = mapSides(sides, (listing) => [...listing.nodes.keys()]);
    const order = [...new Set([...mergedKeys({ base, ours, theirs }), ...nodes.keys()])].filter((key) =>
      nodes.has(key),
    );
    const slots = new Map(order.map((key, slot) => [key, slot]));
    for (const family of position ? [] : families) {
      if (children && parentOf(nodes.get(family[0] ?? TOP)) !== TOP) continue;
      const taken = family.map((key) => slots.get(key) as number).sort((a, b) => a - b);
      for (const [index, slot] of taken.entries()) order[slot] = family[index] as string;
    }
    return order;
  };

  return records.adapter({ read, write });
}

function isInPageOrder({ nodes, under }: Listing): boolean {
  const from = (key: string): string[] => (under.get(key) ?? []).flatMap((child) => [child, ...from(child)]);
  return sameItems(from(TOP), [...nodes.keys()]);
}
