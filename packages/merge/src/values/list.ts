import type { Scope } from '../conflict.ts';
import { featuresOfText } from '../text/words.ts';
import { mergeTree } from '../tree/merge-tree.ts';
import type { TreeReader } from '../tree/node.ts';
import type { Sides } from '../versions.ts';

export interface Elements<T> {
  /** As JSON, alike for equal elements. */
  print(element: T): string;
  /** Elements of different types are never versions of each other. */
  typeOf?(element: T): string;
  show(element: T): unknown;
  read(value: unknown): T;
  /** Undefined if a resolution removes it. */
  merge(versions: Sides<T>, scope: Scope): T | undefined;
}

const ID = /"_?(?:id|ID|uid|key|slug)":("[^"]{1,200}"|[^,}[{]{1,200})/;
const KEY = /"[^"]{0,200}":/g;

export const listReader = <T>(elements: Elements<T>): TreeReader<T> => ({
  pairsRewrittenNodes: true,
  childrenOf: () => [],
  typeOf: elements.typeOf ?? (() => 'element'),
  ownOf: elements.print,
  identityOf: (element) => ID.exec(elements.print(element))?.[0] ?? '',
  featuresOf: (element) => featuresOfText(elements.print(element).replace(KEY, ' ')),
});

/** Merges an ordered list. Additions at one place are all kept. */
export function mergeList<T>(lists: Sides<T[]>, scope: Scope, elements: Elements<T>): T[] {
  return mergeTree({ ...lists, base: lists.base ?? (scope.hasBase ? [] : undefined) }, scope, {
    keepsAllAdditions: true,
    ...listReader(elements),
    labelOf: ({ index }) => `${scope.label} › ${index + 1}`,
    mergeOwn(versions, here) {
      const value = elements.merge(versions, here);
      return value === undefined ? { replacement: [] } : { value };
    },
    assemble: (element) => element,
    show: (run) => run.map(elements.show),
    read(value, here) {
      if (!Array.isArray(value)) throw here.invalid('the value must be a list of elements');
      return value.map(elements.read);
    },
  });
}
