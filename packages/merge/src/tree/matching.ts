import { subtreeOf, type Tree, type TreeNode } from './node.ts';

const haveOtherIds = <T>(a: TreeNode<T>, b: TreeNode<T>): boolean =>
  a.id !== undefined && b.id !== undefined && a.id !== b.id;

/** Which node of an older tree is which node of a newer one. */
export class Matching<T> {
  readonly #newer: (TreeNode<T> | undefined)[];
  readonly #older: (TreeNode<T> | undefined)[];
  readonly #withheld = new Set<TreeNode<T>>();
  readonly #doubted = new Set<TreeNode<T>>();
  readonly #copies = new Set<TreeNode<T>>();
  #oldKeys: Set<number> | undefined;

  constructor(
    readonly before: Tree<T>,
    readonly after: Tree<T>,
  ) {
    this.#newer = new Array(before.nodes.length).fill(undefined);
    this.#older = new Array(after.nodes.length).fill(undefined);
    this.pair(before.root, after.root);
  }

  copy(): Matching<T> {
    const copy = new Matching(this.before, this.after);
    for (const old of this.before.nodes) {
      const current = this.newer(old);
      if (current) copy.reassign(old, current);
    }
    for (const old of this.#withheld) copy.withhold(old);
    for (const old of this.#doubted) copy.doubt(old);
    return copy;
  }

  newer(node: TreeNode<T>): TreeNode<T> | undefined {
    return this.#newer[node.order];
  }

  older(node: TreeNode<T>): TreeNode<T> | undefined {
    return this.#older[node.order];
  }

  mayPair(old: TreeNode<T>, current: TreeNode<T>): boolean {
    return !haveOtherIds(old, current) && !this.#copies.has(current);
  }

  /** Marks a subtree as new, whatever it resembles. */
  setAsideCopy(current: TreeNode<T>): void {
    for (const node of subtreeOf(current)) this.#copies.add(node);
  }

  /** Does nothing if either is taken, or they may not pair. Equal subtrees are paired all the way down. */
  pair(old: TreeNode<T>, current: TreeNode<T>): void {
    if (this.newer(old) || this.older(current) || !this.mayPair(old, current)) return;
    this.#newer[old.order] = current;
    this.#older[current.order] = old;
    if (!old.parent || old.key !== current.key) return;
    for (const child of old.children) this.pair(child, current.children[child.index] as TreeNode<T>);
  }

  /** Gives a paired node's partner to another node, or the reverse. */
  reassign(old: TreeNode<T>, current: TreeNode<T>): void {
    const [lostNewer, lostOlder] = [this.newer(old), this.older(current)];
    if (lostNewer) this.#older[lostNewer.order] = undefined;
    if (lostOlder) this.#newer[lostOlder.order] = undefined;
    this.#newer[old.order] = current;
    this.#older[current.order] = old;
  }

  /** Unpairs a whole subtree, except for the nodes that moved out of it or into it. */
  unpair(old: TreeNode<T>): void {
    const top = this.newer(old);
    const inside = new Set(top && subtreeOf(top));
    for (const node of subtreeOf(old)) {
      const current = this.newer(node);
      if (!current || !inside.has(current)) continue;
      this.#newer[node.order] = undefined;
      this.#older[current.order] = undefined;
    }
  }

  /** Marks an older node for which weak evidence points two ways, so that only strong evidence pairs it. */
  withhold(old: TreeNode<T>): void {
    this.#withheld.add(old);
  }

  isWithheld(old: TreeNode<T>): boolean {
    return this.#withheld.has(old);
  }

  /** Marks an older node that may as well have another partner, so that the other side's changes to it conflict. */
  doubt(old: TreeNode<T>): void {
    this.#doubted.add(old);
  }

  isDoubted(old: TreeNode<T>): boolean {
    return this.#doubted.has(old);
  }

  /** Those of the nodes that have no partner yet. */
  unpaired(old = this.before.nodes, current = this.after.nodes): Candidates<T> {
    return { old: old.filter((node) => !this.newer(node)), current: current.filter((node) => !this.older(node)) };
  }

  /** Leaves out the nodes that have an equal in the other tree: they are more likely that one, or a copy, than an edit. */
  withoutRepeats({ old, current }: Candidates<T>): Candidates<T> {
    this.#oldKeys ??= new Set(this.before.nodes.map(({ key }) => key));
    const spare = new Set(current.map(({ key }) => key));
    return {
      old: old.filter(({ key }) => !spare.has(key)),
      current: current.filter(({ key }) => !this.#oldKeys?.has(key)),
    };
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
