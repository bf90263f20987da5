import type { Item } from '../items/codec.ts';
import { unserialize } from '../php/serialized.ts';
import type { Section } from '../sections.ts';
import { builtInProfiles } from './built-in.ts';

const definitions = builtInProfiles.flatMap((profile) => profile.definitions ?? []);

/** Whether each item of the section defines a post type or a taxonomy, as a shop's attribute does. */
export const definesTypes = (section: Section): boolean => definitions.some(({ type }) => type === section.type);

/** The ID of the domain of the type that an item, or an object's rows, define. */
export function domainDefinedBy(section: Section, { name, content }: Item): string | undefined {
  const definition = definitions.find(({ type }) => type === section.type);
  const fields = typeof content === 'string' ? unserialize(content)?.value : (content as Item | undefined)?.$serialized;
  const type = definition?.field ? (fields as Item | null | undefined)?.[definition.field] : name;
  if (!definition || typeof type !== 'string') return undefined;
  return `${definition.defines === 'postType' ? 'custom_post_type_' : 'custom_taxonomy_'}${definition.prefix ?? ''}${type}`;
}
