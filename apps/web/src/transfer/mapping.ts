import type { Mapping } from './import-draft.ts';

export type Rule = Exclude<Mapping['columns'][string], string | null>;

const LABELS: Record<string, string> = {
  id: 'ID at the source',
  type: 'Kind of content',
  menuOrder: 'Order',
  commentStatus: 'Allows comments',
  pingStatus: 'Allows pings',
  featuredImage: 'Featured image',
  'meta:_wp_page_template': 'Template',
  'terms:category': 'Categories',
  'terms:post_tag': 'Tags',
};

export const labelOf = (field: string): string =>
  LABELS[field] ?? field.replace(/^terms:/, 'Terms of ').replace(/^./, (first) => first.toUpperCase());

/** What the mapping itself says of a column: null leaves it out, and undefined leaves it to its header. */
export function ruleIn(mapping: Mapping | undefined, header: string): Rule | null | undefined {
  const stated = mapping && Object.hasOwn(mapping.columns, header) ? mapping.columns[header] : undefined;
  return typeof stated === 'string' ? { field: stated } : stated;
}

/** A field has one column, so another that had it is left out. Terms may come from several. */
export function withRule(mapping: Mapping | undefined, header: string, rule: Rule | null): Mapping {
  const takes = (other: string) =>
    rule && !rule.field.startsWith('terms:') && ruleIn(mapping, other)?.field === rule.field;
  const others = Object.entries(mapping?.columns ?? {}).map(([other, stated]) => [other, takes(other) ? null : stated]);
  return { ...mapping, columns: Object.fromEntries([...others, [header, rule]]) };
}

/** The mapping with every column spelled out, so that it means the same for another file. */
export function explicitMapping(
  mapping: Mapping | undefined,
  columns: { header: string; field: string | null }[],
): Mapping {
  // A mapping names a repeated header's first column.
  const guessed = columns
    .filter(({ header }, at) => columns.findIndex((other) => other.header === header) === at)
    .map(({ header, field }) => [header, field]);
  const known = guessed.filter(([header]) => !Object.keys(mapping?.columns ?? {}).some((one) => alike(one, header)));
  return { ...mapping, columns: { ...Object.fromEntries(known), ...mapping?.columns } };
}

const fold = (header: string) =>
  header
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** As the service matches a saved mapping to a file's headers. */
const alike = (one: string, other: string | null | undefined) => fold(one) === fold(other ?? '');

export async function readMapping(file: File): Promise<Mapping> {
  try {
    const mapping = JSON.parse(await file.text());
    if (mapping.columns && typeof mapping.columns === 'object') return mapping;
  } catch {
    // It gets the same answer as JSON of another shape.
  }
  throw new Error(`${file.name} is not a mapping, which is a JSON file with “columns”.`);
}
