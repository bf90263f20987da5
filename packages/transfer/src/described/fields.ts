import { Ajv, type ValidateFunction } from 'ajv';
import type { Context } from '../context.ts';
import { fieldOfHeader } from '../csv/mapping.ts';
import type { Omission } from '../entry.ts';
import { BadValue } from '../refusal.ts';
import { type DateOrder, parseDate } from '../text/dates.ts';
import { type JsonObject, listIn, objectIn, textIn } from '../text/json.ts';
import { parseBoolean, parseInteger } from '../text/numbers.ts';
import { columnOf } from '../wordpress/php-values.ts';
import { type Description, parseStatus, postSectionFor, termSectionFor } from './description.ts';

export type Faults = NonNullable<Omission['faults']>;

const text = { type: ['string', 'number', 'null'] };
const flag = { type: ['string', 'number', 'boolean', 'null'] };
const named = { type: ['string', 'number', 'object'], anyOf: [{ required: ['name'] }, { required: ['slug'] }] };
const names = { type: ['array', 'string', 'null'], items: named };

/** Of a post in a JSON file or in front matter, once its keys are Galley's fields. */
const POST_SCHEMA = {
  type: 'object',
  properties: {
    ...{ id: text, type: text, title: text, slug: text, excerpt: text, status: text, date: text, author: text },
    ...{ parent: text, menuOrder: text, password: text, format: text, 'meta:_wp_page_template': text },
    ...{ commentStatus: flag, pingStatus: flag, sticky: flag, 'terms:category': names, 'terms:post_tag': names },
    content: { type: ['string', 'null'] },
    featuredImage: { type: ['string', 'object', 'null'], required: ['url'], properties: { url: { type: 'string' } } },
    terms: { type: ['object', 'array', 'null'], maxItems: 0, additionalProperties: names },
    meta: { type: ['object', 'array', 'null'], maxItems: 0, propertyNames: { maxLength: 255 } },
  },
};
let validator: ValidateFunction | undefined;

/** A post's fields, whatever the spelling of its keys. `keys` has that spelling, by field. */
export function fieldsOf(post: JsonObject, { warn }: Context): { fields: JsonObject; keys: Map<string, string> } {
  const keys = new Map<string, string>();
  for (const key of Object.keys(post)) {
    const field = /^(meta|terms)$/i.test(key) ? key.toLowerCase() : fieldOfHeader(key.trim(), false);
    const isOwnName = key.toLowerCase() === field || key === 'external_id';
    const unused =
      field && keys.has(field)
        ? isOwnName && keys.get(field) !== 'external_id'
          ? keys.get(field)
          : key
        : field
          ? undefined
          : key;
    if (unused) warn('unknown_field', `The field ${unused} is not imported. Put it under "meta" to keep it.`);
    if (field && unused !== key) keys.set(field, key);
  }
  return { fields: Object.fromEntries([...keys].map(([field, key]) => [field, post[key]])), keys };
}

const namesIn = (value: unknown): string[] =>
  (typeof value === 'string' ? value.split(/[|,]/) : listIn(value))
    .map((one) => (textIn(one) ?? textIn(objectIn(one).name ?? objectIn(one).slug) ?? '').trim())
    .filter(Boolean);

export function takeField(
  into: Description,
  field: string,
  value: unknown,
  { column, order, create }: { column: string; order: DateOrder | undefined; create?: boolean | undefined },
): void {
  const word = (textIn(value) ?? '').trim();
  const name = field.slice(field.indexOf(':') + 1);
  const addMeta = (key: string, one: unknown) => {
    const rows = objectIn(one).$rows;
    into.meta.push([key, one === null ? [] : (Array.isArray(rows) ? rows : [one]).map((row) => columnOf(row))]);
  };
  if (field === 'meta') for (const [key, one] of Object.entries(objectIn(value))) addMeta(key, one);
  else if (field === 'terms')
    for (const [taxonomy, list] of Object.entries(objectIn(value)))
      into.terms.push({ taxonomy, names: namesIn(list), column });
  else if (field.startsWith('meta:')) addMeta(name, value);
  else if (field.startsWith('terms:')) into.terms.push({ taxonomy: name, names: namesIn(value), column, create });
  else if (field === 'featuredImage') into.featuredImage = { name: textIn(objectIn(value).url) ?? word, column };
  else if (field === 'author' || field === 'parent') into[field] = { name: word, column };
  else if (field === 'format') into.format = word;
  else if (['content', 'excerpt', 'password', 'description'].includes(field)) into.rows[field] = textIn(value) ?? '';
  // The remaining fields cannot be empty, so an empty value says nothing of them.
  else if (word === '') return;
  else if (field === 'id' || field === 'title' || field === 'slug') into[field] = word;
  else if (field === 'type') into.section = (into.section.kind === 'term' ? termSectionFor : postSectionFor)(word);
  else if (field === 'date') into.date = parseDate(word, order);
  else if (field === 'status') into.rows.status = parseStatus(word);
  else if (field === 'menuOrder') into.rows.menuOrder = Number(parseInteger(word));
  else if (field === 'sticky') into.rows.sticky = parseBoolean(word);
  else into.rows[field] = parseBoolean(word) ? 'open' : 'closed';
}

/** Adds a post's fields to its description, and returns what is wrong with them. */
export function describe(
  into: Description,
  { fields, keys }: ReturnType<typeof fieldsOf>,
  order: DateOrder | undefined,
): Faults {
  validator ??= new Ajv({ allErrors: true, allowUnionTypes: true, strict: false }).compile(POST_SCHEMA);
  if (!validator(fields)) {
    const errors = (validator.errors ?? []).map(({ instancePath, message = '', keyword }) => {
      const [, field = '', ...inner] = instancePath.split('/');
      const reason = keyword === 'maxItems' ? 'must be an object' : message.replaceAll(',', ' or ');
      return [field, { column: [keys.get(field), ...inner].join('.'), message: `It ${reason}.` }] as const;
    });
    return [...new Map(errors.reverse()).values()].reverse();
  }
  return Object.entries(fields).flatMap(([field, value]) => {
    const column = keys.get(field) as string;
    try {
      takeField(into, field, value, { column, order });
      return [];
    } catch (error) {
      if (!(error instanceof BadValue)) throw error;
      return { column, message: error.message };
    }
  });
}
