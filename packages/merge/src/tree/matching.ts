import type { Tree, TreeNode } from './node.ts';

/** Which node of an older tree is which node of a newer one. */
export class Matching<T> {
  readonly #newer: (TreeNode<T> | undefined)[];
  readonly #older: (TreeNode<T> | undefined)[];

  constructor(
    readonly before: Tree<T>,
    readonly after: Tree<T>,
  ) {
    this.#newer = new Array(before.nodes.length).fill(undefined);
    this.#older = new Array(after.nodes.length).fill(undefined);
    this.pair(before.root, after.root);
  }

  newer(node: TreeNode<T>): TreeNode<T> | undefined {
    return this.#newer[node.order];
  }

  older(node: TreeNode<T>): TreeNode<T> | undefined {
    return this.#older[node.order];
  }

  /** Does nothing if either is taken. Equal subtrees are paired all the way down. */
  pair(old: TreeNode<T>, current: TreeNode<T>): void {
    if (this.newer(old) || this.older(current)) return;
    this.#newer[old.order] = current;
    this.#older[current.order] = old;
    if (!old.parent || old.key !== current.key) return;
    for (const child of old.children) this.pair(child, current.children[child.index] as TreeNode<T>);
  }

  /** Those of the nodes that have no partner yet. */
  unpaired(old = this.before.nodes, current = this.after.nodes): Candidates<T> {
    return { old: old.filter((node) => !this.newer(node)), current: current.filter((node) => !this.older(node)) };
  }

  /** Pairs the nodes whose key no other candidate has. An empty key pairs nothing. */
  pairUnique({ old, current }: Candidates<T>, keyOf: (node: TreeNode<T>) => string | number): void {
    if (old.length === 0 || current.length === 0) return;
    const sole = (nodes: TreeNode<T>[]) => {
      const found = new Map<string | number, TreeNode<T> | undefined>();
      for (const node of nodes) {
        const key = keyOf(node);
        if (key !== '') found.set(key, found.has(key) ? undefined : node);
      }
      return found;
    };
    const partners = sole(current);
    for (const [key, node] of sole(old)) {
      const partner = partners.get(key);
      if (node && partner) this.pair(node, partner);
    }
  }
}

export interface Candidates<T> {
  old: TreeNode<T>[];
  current: TreeNode<T>[];
}
