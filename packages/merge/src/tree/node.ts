import type { Interner } from '../sequence/interner.ts';

/** How to read one kind of tree: blocks, menu entries, or the elements of a list. */
export interface Anatomy<T> {
  childrenOf(value: T): T[];
  typeOf(value: T): string;
  /** All of it but its children. A node is edited if this differs. */
  ownOf(value: T): string;
  /** What a person knows it by, however it is styled. Empty if nothing. */
  identityOf(value: T): string;
  /** What similarity is measured in, such as its words. */
  featuresOf(value: T): string[];
  /** Whether a node that gave way to a wholly different one of its type was rewritten, rather than replaced. */
  rewrites: boolean;
}

export interface TreeNode<T> {
  /** Undefined for the root alone, which only holds the top level. */
  value: T;
  type: string;
  /** Equal for nodes that are equal but for their children. */
  own: number;
  /** Equal for equal subtrees. */
  key: number;
  parent: TreeNode<T> | undefined;
  children: TreeNode<T>[];
  /** Among its siblings. */
  index: number;
  /** In the whole tree, from top to bottom. */
  order: number;
}

export interface Tree<T> {
  root: TreeNode<T>;
  /** By `order`, the root first. */
  nodes: TreeNode<T>[];
}

/** Trees that are to be compared must share `intern`. */
export function buildTree<T>(top: T[], anatomy: Anatomy<T>, intern: Interner): Tree<T> {
  const nodes: TreeNode<T>[] = [];
  const build = (value: T, parent: TreeNode<T> | undefined, index: number): TreeNode<T> => {
    const own = parent ? intern(anatomy.ownOf(value)) : -1;
    const type = parent ? anatomy.typeOf(value) : '';
    const node: TreeNode<T> = { value, type, own, key: own, parent, children: [], index, order: nodes.length };
    nodes.push(node);
    node.children = (parent ? anatomy.childrenOf(value) : top).map((child, index) => build(child, node, index));
    if (parent && node.children.length > 0) node.key = intern(`\0${own}:${node.children.map(({ key }) => key)}`);
    return node;
  };
  return { root: build(undefined as T, undefined, 0), nodes };
}

/** "2.1" is the first child of the second node at the top. Empty for the root. */
export function pathOf(node: TreeNode<unknown>): string {
  const steps: number[] = [];
  for (let at = node; at.parent; at = at.parent) steps.push(at.index + 1);
  return steps.reverse().join('.');
}

export const subtreeOf = <T>(node: TreeNode<T>): TreeNode<T>[] => [node, ...node.children.flatMap(subtreeOf)];

export const beside = <T>(node: TreeNode<T> | undefined, step: number) => node?.parent?.children[node.index + step];

export const below = (path: string, step: string | number): string => (path ? `${path}.${step}` : String(step));

export const valuesOf = <T>(nodes: TreeNode<T>[]): T[] => nodes.map(({ value }) => value);
