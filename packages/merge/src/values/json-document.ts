import { scanJsonDocument } from '@galley/content';
import type { Scope } from '../conflict.ts';
import {
  mapSides,
  mapVersions,
  mergeLayout,
  readSides,
  SIDES,
  type Sides,
  sideWithAllChanges,
  type Versions,
} from '../versions.ts';
import {
  type JsonContainer,
  type JsonPart,
  openJson,
  plainJson,
  printJson,
  readJson,
  stringIn,
  writeJson,
} from './json-text.ts';
import { mergeKeyed, mergeWhole } from './keyed.ts';
import { mergeList } from './list.ts';

/** A string in a document may be block markup or a document itself, so the caller says how strings merge. */
type StringMerge = (versions: Sides<string>, scope: Scope) => unknown;

/** A block's attributes are mirrored in its HTML, so their strings and lists stay whole, and an absent object is empty. */
type Flavour = { mergeString: StringMerge } | 'attributes';

type Texts = Versions<string | undefined>;

export const areJsonDocuments = (versions: Sides<string>): boolean =>
  readSides(versions, scanJsonDocument) !== undefined;

export function mergeJsonDocuments(versions: Sides<string>, scope: Scope, mergeString: StringMerge): string {
  const merged = mergeJson(versions, scope, { mergeString });
  if (merged === undefined) throw scope.invalid('the value must be JSON');
  return merged;
}

/** Merges JSON as text, so that what neither side touched keeps its bytes. Undefined is absent. */
export function mergeJson(texts: Texts, scope: Scope, flavour: Flavour): string | undefined {
  const side = sideWithAllChanges(texts);
  if (side) return texts[side];

  const absent = flavour === 'attributes' ? '{}' : undefined;
  const { base, ours = absent, theirs = absent } = texts;
  const sides = ours !== undefined && theirs !== undefined ? { base, ours, theirs } : undefined;
  const containers = sides && readSides(sides, openJson);
  const merged = containers && mergeContainers(containers, scope, flavour);
  if (merged !== undefined) return merged === absent && SIDES.some((side) => !texts[side]) ? undefined : merged;

  const plain = mapVersions(texts, (text) => text && plainJson(text));
  if (plain.ours === plain.theirs) return sides && mergeLayout(sides);
  const editor = sideWithAllChanges(plain);
  if (editor) return texts[editor];

  const values = mapVersions(plain, (text) => text && JSON.parse(text));
  const strings = sides && readSides(sides, stringIn);
  const value = strings && flavour !== 'attributes' ? flavour.mergeString(strings, scope) : settleValues(values, scope);
  const written = Object.values(texts).filter((text) => text !== undefined);
  const taken = [...SIDES, 'base' as const].find((version) => values[version] === value);
  return taken ? texts[taken] : value === undefined ? undefined : writeJson(value, written);
}

/** Numbers too long for JavaScript can differ as text and be equal once parsed, so the values are not compared again. */
function settleValues(values: Versions<unknown>, scope: Scope): unknown {
  return sideWithAllChanges(values) ? scope.settle({ kind: 'field', ...values }) : mergeWhole(values, scope);
}

function mergeContainers(sides: Sides<JsonContainer>, scope: Scope, flavour: Flavour): string | undefined {
  const all = Object.values(sides).filter((container) => container !== undefined);
  // PHP writes an empty object as [].
  const filled = all.filter(({ parts }) => parts.length > 0);
  const type = filled[0]?.type;
  if (!type || filled.some((container) => container.type !== type)) return undefined;
  if (type === 'array' && flavour === 'attributes') return undefined;

  const lists = mapSides(sides, ({ parts }) => parts);
  const parts = type === 'object' ? mergeMembers(lists, scope, flavour) : mergeElements(lists, scope, flavour);
  if (parts.length === 0) return type === 'object' ? '{}' : '[]';

  const layout = (read: (container: JsonContainer) => string | undefined): string | undefined => {
    const { base, ours, theirs } = mapSides(sides, (one) => (one.parts.length > 0 ? read(one) : undefined));
    return ours === undefined || theirs === undefined ? (ours ?? theirs ?? base) : mergeLayout({ base, ours, theirs });
  };
  const open = layout(({ open }) => open) as string;
  const separator = layout(({ parts }) => parts[1]?.separator) ?? `,${open.trimStart().slice(1)}`;
  return printJson({ type, open, parts, close: layout(({ close }) => close) as string }, separator);
}

function mergeMembers(lists: Sides<JsonPart[]>, scope: Scope, flavour: Flavour): JsonPart[] {
  const maps = mapSides(lists, (parts) => new Map(parts.map((part) => [part.key, part])));
  const merged = mergeKeyed(maps, (parts, key) => {
    const texts = mapVersions(parts, (part) => part?.text);
    const text = mergeJson(texts, scope.key(key), flavour);
    return text === undefined ? undefined : withText(parts, text);
  });
  return merged.map(([, part]) => part);
}

function mergeElements(lists: Sides<JsonPart[]>, scope: Scope, flavour: Flavour): JsonPart[] {
  const texts = [...(lists.base ?? []), ...lists.ours, ...lists.theirs].map(({ text }) => text);
  return mergeList(lists, scope, {
    print: ({ text }) => plainJson(text),
    show: ({ text }) => readJson(text),
    read: (value) => ({ separator: undefined, key: '', heading: '', text: writeJson(value, texts) }),
    merge(parts, here) {
      const text = mergeJson(
        mapVersions(parts, (part) => part?.text),
        here,
        flavour,
      );
      return text === undefined ? undefined : withText(parts, text);
    },
  });
}

function withText({ base, ours, theirs }: Versions<JsonPart | undefined>, text: string): JsonPart {
  if (!ours || !theirs) return { ...((ours ?? theirs) as JsonPart), text };
  const parts = { base, ours, theirs };
  const separator = mergeLayout(mapSides(parts, (part) => part.separator ?? '')) || undefined;
  return { key: ours.key, separator, heading: mergeLayout(mapSides(parts, ({ heading }) => heading)), text };
}
