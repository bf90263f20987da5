import { z } from 'zod';

/** A mistake in a `$json` or a `$joined`. Its message continues the name of the place. */
export class SpreadFault extends Error {
  /** The keys that lead to it from the top of the file. */
  readonly path: string[] = [];
}

/** Does the work for one key of a list or an object, and adds that key to the path of a fault. */
export function within<T>(key: string | number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof SpreadFault) error.path.unshift(String(key));
    throw error;
  }
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Maps what is directly inside a list or an object. Where nothing changes, the result is `value` itself. */
export function mapInside(value: unknown, map: (inner: unknown, key: string) => unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const before = Object.entries(value);
  const after = before.map(([key, inner]) => within(key, () => map(inner, key)));
  if (before.every(([, inner], at) => inner === after[at])) return value;
  return Array.isArray(value) ? after : Object.fromEntries(before.map(([key], at) => [key, after[at]]));
}

/** Maps the PHP values and the lines of content, which a schema declares with `z.custom`. `data` need not fit it. */
export function mapValues(schema: unknown, data: unknown, map: (value: unknown) => unknown): unknown {
  if (schema instanceof z.ZodCustom) return map(data);
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodLazy) return mapValues(schema.unwrap(), data, map);
  if (schema instanceof z.ZodUnion) return schema.options.reduce((done, option) => mapValues(option, done, map), data);
  if (Array.isArray(data))
    return schema instanceof z.ZodArray ? mapInside(data, (inner) => mapValues(schema.element, inner, map)) : data;
  if (schema instanceof z.ZodRecord) return mapInside(data, (inner) => mapValues(schema.valueType, inner, map));
  if (schema instanceof z.ZodObject) return mapInside(data, (inner, key) => mapValues(schema.shape[key], inner, map));
  return data;
}
