import { unwrap, type Value } from '../php/serialized.ts';

/** Stands for a value that each site has for itself. */
export const LOCAL: Value = { $local: true };

/** Stands for a secret. With no name, it is one that only looked like a secret. */
export const secret = (name: string | null): Value => ({ $secret: name });

export function isPlaceholder(value: Value | undefined): boolean {
  const tag = value && unwrap(value)?.[0];
  return tag === '$local' || tag === '$secret';
}

export function secretNameIn(value: Value | undefined): string | null | undefined {
  const [tag, name] = (value && unwrap(value)) || [];
  return tag !== '$secret' ? undefined : typeof name === 'string' ? name : null;
}
