import type { Item, MenuEntry } from '@galley/content';
import type { Scope } from '../conflict.ts';
import { mergeTree } from '../tree/merge-tree.ts';
import type { TreeReader } from '../tree/node.ts';
import type { TreeRules } from '../tree/rules.ts';
import { isRecord, mapSides, SIDES, type Sides, sameValue, sideWithAllChanges } from '../versions.ts';
import { fieldName } from './field-names.ts';
import { type FieldMerge, mergeFields, mergeMeta } from './fields.ts';

export const ownFields = ({ children, position, ...own }: MenuEntry): Item => own;

const targetOf = ({ type, object, to, url }: MenuEntry): string => JSON.stringify([type, object, to, url]);

export const menuReader: TreeReader<MenuEntry> = {
  pairsRewrittenNodes: false,
  childrenOf: ({ children }) => children ?? [],
  typeOf: () => 'entry',
  ownOf: (entry) => JSON.stringify(ownFields(entry)),
  // Headings of submenus all link to "#".
  identityOf: (entry) => (entry.url === '#' ? `#${entry.title}` : targetOf(entry)),
  featuresOf: (entry) => (entry.title ? [targetOf(entry), entry.title] : [targetOf(entry)]),
};

export function entryLabel(entry: MenuEntry, titleOf = (reference: string) => reference): string {
  const target = typeof entry.to === 'string' ? titleOf(entry.to) : (entry.url ?? entry.object ?? entry.type);
  return `Menu entry “${entry.title ?? target}”`;
}

function readEntries(value: unknown, scope: Scope): MenuEntry[] {
  const entries = isRecord(value) ? [value] : value;
  if (!Array.isArray(entries) || !entries.every(isRecord))
    throw scope.invalid('the value must be a list of menu entries');
  for (const { children } of entries)
    if (children !== undefined) readEntries(Array.isArray(children) && children, scope);
  return entries as MenuEntry[];
}

const rules: TreeRules<MenuEntry> = {
  ...menuReader,
  keepsAllAdditions: true,
  mergeOwn: (versions, scope) => ({
    value: mergeFields(mapSides(versions, ownFields), scope, {
      together: ['to', 'type', 'object'],
      inside: { meta: mergeMeta },
      labelOf: (field) => `${scope.label} › ${fieldName(field)}`,
    }) as MenuEntry,
  }),
  assemble: (entry, children) => ({ ...entry, children }),
  labelOf: ({ value }) => entryLabel(value),
  show: (entries) => entries,
  read: readEntries,
};

const shapeOf = (entries: MenuEntry[] = []): unknown[] => entries.map((entry) => shapeOf(entry.children));

/** Gives each entry the position of the entry in its place in `model`, or none. */
function withPositions(entries: MenuEntry[] = [], model: MenuEntry[] = []): MenuEntry[] {
  return entries.map((entry, index) => ({
    ...entry,
    position: model[index]?.position,
    children: withPositions(entry.children, model[index]?.children),
  }));
}

export const mergeMenuEntries: FieldMerge = (versions, scope) => {
  const side = sideWithAllChanges(versions);
  if (side) return versions[side];
  const menus = versions as Sides<MenuEntry[]>;
  const merged = mergeTree(menus, scope, rules);

  // Positions describe one whole tree, so they hold only for a tree of that very shape.
  const fitting = SIDES.filter((side) => sameValue(shapeOf(menus[side]), shapeOf(merged)));
  const positions = mapSides(menus, (entries) => positionsOf(entries));
  const model = fitting.length === 2 ? sideWithAllChanges(positions) : fitting[0];
  return withPositions(merged, model && menus[model]);
};

const positionsOf = (entries: MenuEntry[] = []): unknown[] =>
  entries.flatMap(({ position, children }) => [position, ...positionsOf(children)]);
