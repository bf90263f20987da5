import type { Matching } from './matching.ts';
import { siblingAt, type TreeNode, type TreeReader } from './node.ts';

/**
 * Containers are paired by what they hold, so a column that gave its only widget to another seems to have gone there too.
 * If an equal seems to have come in its place, and one to have gone where it arrived, both stayed and the widget moved.
 * Returns whether any pair changed.
 */
export function keepContainersInPlace<T>(matching: Matching<T>): boolean {
  let hasChanged = false;
  const standsFor = (old: TreeNode<T>, current: TreeNode<T>) =>
    old.type === current.type &&
    (old.index === current.index ||
      [-1, 1].some((step) => {
        const [was, is] = [siblingAt(old, step), siblingAt(current, step)];
        return was && is && matching.newer(was) === is;
      }));
  for (const old of matching.before.nodes) {
    const current = matching.newer(old);
    if (!current?.parent || !old.parent || old.id !== undefined || old.children.length === 0) continue;
    if (old.key === current.key) continue;
    const left = matching.newer(old.parent)?.children.find((node) => !matching.older(node) && standsFor(old, node));
    const gone =
      left &&
      matching.older(current.parent)?.children.find((node) => !matching.newer(node) && standsFor(node, current));
    if (!left || !gone || (left.own !== old.own && gone.own !== current.own)) continue;
    matching.reassign(old, left);
    matching.reassign(gone, current);
    hasChanged = true;
  }
  return hasChanged;
}

/** A row that lost one column and gained one still has that column, wherever it is now and whatever it holds. */
export function pairLastColumn<T>(matching: Matching<T>, old: TreeNode<T>, reader: TreeReader<T>): void {
  const rest = matching.unpaired(old.children, matching.newer(old)?.children ?? []);
  matching.pairUnique(rest, ({ value, type }) => (reader.isColumn?.(value) ? type : ''));
}
