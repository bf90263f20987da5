import { MAX_DEPTH } from '@galley/content';
import { type DefaultTreeAdapterTypes, defaultTreeAdapter, parse } from 'parse5';
import { BadValue } from '../refusal.ts';

export type Node = DefaultTreeAdapterTypes.ChildNode;
export type Element = DefaultTreeAdapterTypes.Element;
type Parent = DefaultTreeAdapterTypes.ParentNode;

export const isElement = (node: Node): node is Element => 'tagName' in node;
export const attribute = ({ attrs }: Element, name: string): string | undefined =>
  attrs.find((one) => one.name === name)?.value;

export function setAttribute(element: Element, name: string, value: string | undefined): void {
  const at = element.attrs.findIndex((one) => one.name === name);
  element.attrs.splice(at < 0 ? element.attrs.length : at, 1, ...(value === undefined ? [] : [{ name, value }]));
}

/** Stops at the limit on depth, since the parser's time grows with its square. */
export function parseHtml(html: string): Parent {
  let depth = 0;
  const onItemPush = () => {
    if (++depth > MAX_DEPTH) throw new BadValue(`Its HTML is nested more than ${MAX_DEPTH} levels deep.`);
  };
  return parse(html, { treeAdapter: { ...defaultTreeAdapter, onItemPush, onItemPop: () => void depth-- } });
}

/** All the elements under a node, in the order of the document. */
export function elementsIn(parent: Parent, found: Element[] = []): Element[] {
  for (const child of parent.childNodes.filter(isElement)) {
    found.push(child);
    elementsIn(child, found);
  }
  return found;
}

export function textOfNode(node: Node): string {
  if (!isElement(node)) return 'value' in node ? node.value : '';
  return node.tagName === 'br' ? '\n' : node.childNodes.map(textOfNode).join('');
}

export function remove(element: Element): void {
  const siblings = element.parentNode?.childNodes ?? [];
  siblings.splice(siblings.indexOf(element), 1);
}
