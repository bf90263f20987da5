import type { ItemState } from '../api/types.ts';
import { contentOf, withTitles } from './markup.ts';

export interface MenuNode {
  label: string;
  children: MenuNode[];
}

type Entry = { title?: string; to?: string | number; url?: string; object?: string; children?: Entry[] };

const DELIMITER = /<!-- (\/)?wp:([\w/-]+) (.*?)(\/)?-->/g;

/** The tree of a classic menu or of the site editor's navigation. Undefined for any other item. */
export function menuOf(path: string, { item, mentions }: ItemState): MenuNode[] | undefined {
  const fromEntry = ({ title, to, url, object, children = [] }: Entry): MenuNode => ({
    label: withTitles(title ?? mentions[String(to)]?.title ?? String(to ?? url ?? object), mentions),
    children: children.map(fromEntry),
  });
  if (Array.isArray(item.items)) return item.items.map(fromEntry);
  if (!path.startsWith('wordpress/site-editor/navigation/')) return undefined;

  const top: MenuNode[] = [];
  const open = [top];
  for (const [, closes, name = '', attributes = '', isLeaf] of (contentOf(item) ?? '').matchAll(DELIMITER)) {
    if (closes) {
      if (open.length > 1) open.pop();
      continue;
    }
    const node: MenuNode = { label: withTitles(labelIn(attributes) ?? name, mentions), children: [] };
    open.at(-1)?.push(node);
    if (!isLeaf) open.push(node.children);
  }
  return top;
}

/** Attributes with tokens in them are not JSON, though each string in them is. */
function labelIn(attributes: string): string | undefined {
  try {
    return JSON.parse(/"label":("(?:[^"\\]|\\.)*")/.exec(attributes)?.[1] ?? '');
  } catch {
    return undefined;
  }
}
