import type { BuilderDocument } from '@galley/content';
import { mapSides, mergeLayout } from '../versions.ts';
import { type Adapter, type Element, readAll } from './adapter.ts';
import { Records } from './records.ts';

/** A list of nodes, each with its children in one of its fields. */
export function nestedAdapter(document: BuilderDocument): Adapter {
  const records = new Records(document);
  const { encoding } = records;
  const { children: field = 'children' } = document;
  const none = encoding.from([]);

  /** Two entries are enough to show how a list is spaced. */
  const spacingOf = (list: unknown): string =>
    encoding.print(encoding.withList(list, (encoding.list(list) ?? []).slice(0, 2).fill(none)));

  const read = (list: unknown): Element[] | undefined =>
    readAll(encoding.list(list), (node) => {
      const inner = records.get(node, field) ?? none;
      if (!encoding.pairs(node)) return undefined;
      const element = records.element(records.replace(node, field, none), []);
      const [spacing, children] = [spacingOf(inner), read(inner)];
      return children && { ...element, children, spacing };
    });

  const write = (elements: Element[], spacing: string | undefined): unknown =>
    encoding.withList(
      spacing === undefined ? none : encoding.parse(spacing),
      elements.map((element) => {
        const [record, inner] = [records.recordOf(element), write(element.children, element.spacing)];
        return element.children.length > 0 ? records.set(record, field, inner) : records.replace(record, field, inner);
      }),
    );

  return records.adapter({
    read,
    write: (elements, versions) => write(elements, mergeLayout(mapSides(versions, spacingOf))),
  });
}
