import type { TreeNode } from './node.ts';

const labels = new WeakMap<TreeNode<unknown>, string>();

/** "Paragraph 2 of 5", counted through the whole tree, or "Quote" if it is the only one. */
export function numberedLabel<T>(node: TreeNode<T>, titleOf: (type: string) => string): string {
  if (!labels.has(node)) {
    let root = node;
    while (root.parent) root = root.parent;
    const byType = new Map<string, TreeNode<T>[]>();
    const visit = (inner: TreeNode<T>) => {
      if (!byType.get(inner.type)?.push(inner)) byType.set(inner.type, [inner]);
      inner.children.forEach(visit);
    };
    root.children.forEach(visit);
    for (const [type, nodes] of byType) {
      const title = titleOf(type);
      for (const [index, one] of nodes.entries()) {
        labels.set(one, nodes.length > 1 ? `${title} ${index + 1} of ${nodes.length}` : title);
      }
    }
  }
  return labels.get(node) as string;
}
