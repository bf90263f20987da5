import { withIndexKeys } from '../parts/wording.ts';
import type { MenuNode } from './menu.ts';

interface Props {
  nodes: MenuNode[];
  /** The entries in the same place on the other side. Those that it lacks are marked. */
  others: MenuNode[];
  side: 'before' | 'after';
}

export function MenuTree({ nodes, others, side }: Props) {
  const Marked = side === 'before' ? 'del' : 'ins';
  return (
    <ul className="menu-tree wording">
      {withIndexKeys(nodes).map(([key, { label, children }]) => {
        const other = others.find((node) => node.label === label);
        return (
          <li key={key}>
            {other ? label : <Marked>{label}</Marked>}
            {children.length > 0 && <MenuTree nodes={children} others={other?.children ?? []} side={side} />}
          </li>
        );
      })}
    </ul>
  );
}
