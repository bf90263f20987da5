import type { Interner } from '../sequence/interner.ts';

/** How to read one kind of tree: blocks, menu entries, or the elements of a list. */
export interface TreeReader<T> {
  /** A name that the node keeps through every edit, and that no other has. Nodes with two different ones never pair. */
  idOf?(value: T): string | undefined;
  childrenOf(value: T): T[];
  typeOf(value: T): string;
  /** The node's own content, without its children. A node counts as edited if this differs. */
  ownOf(value: T): string;
  /** What a reader recognizes it by, however it is styled: a paragraph's wording, for example. It may be empty. */
  identityOf(value: T): string;
  /** What similarity is measured in, such as its words. */
  featuresOf(value: T): string[];
  /** Whether a wholly different node of the same type, in the same place, counts as an edit of the old one. */
  pairsRewrittenNodes: boolean;
  /** Whether containers are often equal, and seldom come or go around what they hold, as in a page builder. */
  hasRowsAndColumns?: boolean;
  /** Whether it shares its row's width. Such a node is known by its row, more than by what it holds. */
  isColumn?(value: T): boolean;
}

export interface TreeNode<T> {
  /** Undefined for the root alone, which only holds the top level. */
  value: T;
  id: string | undefined;
  type: string;
  /** A number for its own content. Two nodes share it if they differ only in their children. */
  own: number;
  /** A number for the whole subtree. Equal subtrees share it. */
  key: number;
  parent: TreeNode<T> | undefined;
  children: TreeNode<T>[];
  /** Its position among its siblings. */
  index: number;
  /** Its position in the whole tree, from top to bottom. */
  order: number;
}

export interface Tree<T> {
  root: TreeNode<T>;
  /** By `order`, the root first. */
  nodes: TreeNode<T>[];
}

/** Trees that are to be compared must share `intern`. */
export function buildTree<T>(top: T[], reader: TreeReader<T>, intern: Interner): Tree<T> {
  const nodes: TreeNode<T>[] = [];
  const build = (value: T, parent: TreeNode<T> | undefined, index: number): TreeNode<T> => {
    const own = parent ? intern(reader.ownOf(value)) : -1;
    const type = parent ? reader.typeOf(value) : '';
    const id = parent && reader.idOf?.(value);
    const node: TreeNode<T> = { value, id, type, own, key: own, parent, children: [], index, order: nodes.length };
    nodes.push(node);
    node.children = (parent ? reader.childrenOf(value) : top).map((child, index) => build(child, node, index));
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

export const siblingAt = <T>(node: TreeNode<T> | undefined, step: number) => node?.parent?.children[node.index + step];

export const childPath = (path: string, step: string | number): string => (path ? `${path}.${step}` : String(step));

export const valuesOf = <T>(nodes: TreeNode<T>[]): T[] => nodes.map(({ value }) => value);
