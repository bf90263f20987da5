import type { IdTarget } from '../references/rules.ts';
import { builtInProfiles } from './built-in.ts';

/** A custom field's value lies beside its key, which names the field's definition. */
export const FIELD_KEY = /^field_[\w-]{1,190}$/;

const definitions = builtInProfiles.flatMap(({ fields }) => fields ?? []);
const targetsByType = new Map<string, IdTarget[]>(definitions.flatMap(({ types }) => Object.entries(types)));

/** The post type of the definitions. */
export const FIELD_POST_TYPE = definitions[0]?.postType ?? '';

/** Where the value of a field of this type holds IDs. */
export const fieldTargets = (type: string): IdTarget[] => targetsByType.get(type) ?? [];
