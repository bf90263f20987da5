import type { Scope } from '../conflict.ts';
import type { Sides, Versions } from '../versions.ts';
import type { TreeNode, TreeReader } from './node.ts';

/** A merged node that is yet to get its children, or what a resolution puts in place of it and them. */
export type MergedNode<T> = { value: T } | { replacement: T[] };

/** How to merge one kind of tree. */
export interface TreeRules<T> extends TreeReader<T> {
  /** Whether different additions at one place are all kept, with no conflict. */
  keepsAllAdditions: boolean;
  /** Merges a node that both sides edited, apart from its children. */
  mergeOwn(versions: Sides<T>, scope: Scope): MergedNode<T>;
  assemble(value: T, children: T[], versions: Versions<T | undefined>): T;
  /** Whether it is the placeholder that a virtual base has where insertions conflicted. */
  isConflictPlaceholder?(value: T): boolean;
  labelOf(node: TreeNode<T>, scope: Scope): string;
  /** Neighbouring nodes as a conflict shows them. */
  show(values: T[]): unknown;
  /** The reverse of `show`, for a resolution's value. */
  read(value: unknown, scope: Scope): T[];
}

export const showValues = <T>(rules: TreeRules<T>, values: T[]): unknown =>
  values.length > 0 ? rules.show(values) : undefined;

export const readValue = <T>(rules: TreeRules<T>, value: unknown, scope: Scope): T[] =>
  value === undefined || value === null ? [] : rules.read(value, scope);

/** Names the gap before child `index`. */
export function gapLabel<T>(rules: TreeRules<T>, parent: TreeNode<T>, index: number, scope: Scope): string {
  const previous = parent.children[index - 1];
  if (previous) return `After ${rules.labelOf(previous, scope)}`;
  return `At the start of ${parent.parent ? rules.labelOf(parent, scope) : scope.label}`;
}
