import { groupBy } from '@galley/content';
import type { Scope } from '../conflict.ts';
import type { Sides } from '../versions.ts';

/** A row, column or widget of a page builder's document, however the builder stores it. */
export interface Element {
  /** Absent where the builder gives none, or gave the same one twice. */
  id?: string | undefined;
  type: string;
  /** As the builder wrote it, less its children and whatever only says where it is. */
  own: string;
  children: Element[];
  /** White space around it or between its children. A change to it is no edit. */
  spacing?: string | undefined;
}

/** Both directions between one way to store a tree and its elements. */
export interface Adapter {
  /** The top level. Undefined unless every part of the value has its place in one tree. */
  read(stored: unknown): Element[] | undefined;
  /** `versions` are stored values that `read` accepts. They show how to spell what the elements leave open. */
  write(elements: Element[], versions: Sides<unknown>): unknown;
  /** An element's own content as plain JSON. */
  fieldsOf(element: Element): unknown;
  /** Merges `own`, and reports each field that clashes. */
  mergeOwn(versions: Sides<Element>, scope: Scope): string;
  /** Neighbouring elements as a conflict shows them. */
  show(elements: Element[]): unknown;
  /** The reverse of `show`. Undefined for anything else. */
  readShown(value: unknown): Element[] | undefined;
}

export function allOf(elements: Element[], found: Element[] = []): Element[] {
  for (const element of elements) {
    found.push(element);
    allOf(element.children, found);
  }
  return found;
}

/** Some builders copy an ID with its element. One that any of the trees has twice tells nothing in the others either. */
export function forgetRepeatedIds(...trees: Element[][]): void {
  const lists = trees.map((tree) => allOf(tree));
  const groups = lists.flatMap((list) => [...groupBy(list, ({ id }) => id)]);
  const repeated = new Set(groups.flatMap(([id, twins]) => (twins.length > 1 ? [id] : [])));
  for (const element of lists.flat()) if (repeated.has(element.id)) element.id = undefined;
}

/** Undefined unless every one can be read. */
export function readAll<T, U>(values: T[] | undefined, read: (value: T) => U | undefined): U[] | undefined {
  const all = values?.map(read);
  return all?.includes(undefined) ? undefined : (all as U[] | undefined);
}

/** The versions that exist, in an order that is the same whichever side is ours: the base comes last. */
export function inFixedOrder({ base, ours, theirs }: Sides<unknown>): unknown[] {
  const sides = JSON.stringify(ours) <= JSON.stringify(theirs) ? [ours, theirs] : [theirs, ours];
  return base === undefined ? sides : [...sides, base];
}
