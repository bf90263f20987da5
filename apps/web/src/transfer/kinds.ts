import { useApi } from '../api/queries.ts';
import type { Mapping } from './import-draft.ts';

/** What the rows of a spreadsheet can be besides posts, given the custom types that the sites track. */
export function useKinds() {
  const domains = [...new Set(useApi('listSites', {}).data?.sites.flatMap(({ domains }) => domains))];
  const named = (prefix: string) => domains.filter((id) => id.startsWith(prefix)).map((id) => id.slice(prefix.length));
  const taxonomies = named('custom_taxonomy_');
  return {
    kinds: [
      { value: 'type:page', label: 'Pages' },
      ...named('custom_post_type_').map((name) => ({ value: `type:${name}`, label: `Posts of the type ${name}` })),
      { value: 'taxonomy:category', label: 'Categories' },
      { value: 'taxonomy:post_tag', label: 'Tags' },
      ...taxonomies.map((name) => ({ value: `taxonomy:${name}`, label: `Terms of ${name}` })),
    ],
    termFields: taxonomies.map((name) => `terms:${name}`),
  };
}

export function kindOf({ type = 'post', taxonomy }: Partial<Mapping> = {}): string {
  if (taxonomy) return `taxonomy:${taxonomy}`;
  return type === 'post' ? '' : `type:${type}`;
}

/** Posts and terms have different fields, so a change from one to the other forgets the columns. */
export function withKind(mapping: Mapping | undefined, kind: string): Mapping {
  const [field, name] = kind.split(':');
  const columns = mapping && (field === 'taxonomy') === Boolean(mapping.taxonomy) ? mapping.columns : {};
  return { ...(field && { [field]: name }), columns };
}
