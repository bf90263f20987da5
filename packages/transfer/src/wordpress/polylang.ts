import { type Section, sectionOf, toPairs, unserialize } from '@galley/content';
import type { Entry, Omission } from '../entry.ts';
import type { DumpedTerm } from './dump.ts';

const section = (name: string) => sectionOf(`plugins/polylang/${name}/any`) as Section;

export const isLanguage = ({ taxonomy, description = '' }: DumpedTerm): boolean =>
  taxonomy === 'language' && description.includes('s:6:"locale"');

/** Polylang keeps languages and translations as terms. Undefined for any other term. */
export function polylangEntry(term: DumpedTerm): Entry | Omission | undefined {
  const { id, taxonomy, slug, name = slug, description = '', meta = [] } = term;
  const origin = { where: `${taxonomy} ${id ?? slug}`, title: name, oldId: id?.toString() };
  if (isLanguage(term))
    return { ...origin, section: section('languages'), id: slug, rows: { name, slug, parent: 0, description, meta } };
  if (taxonomy === 'term_language' || taxonomy === 'term_translations')
    return {
      ...origin,
      reason: 'An export does not say which language a term is in, so terms come without translations.',
    };
  if (taxonomy !== 'post_translations') return undefined;
  const members =
    toPairs(unserialize(description)?.value ?? null)?.filter(([, post]) => typeof post === 'number' && post > 0) ?? [];
  if (members.length === 0) return { ...origin, reason: 'It is a group of translations with no posts.' };
  return {
    ...origin,
    section: section('translations'),
    id: slug,
    rows: { of: 'post', members: Object.fromEntries(members) },
  };
}
