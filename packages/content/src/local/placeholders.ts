import { unwrap, type Value } from '../php/serialized.ts';
import { printToken } from '../text/tokens.ts';

/** What becomes of one part of a value. `travels` ends the search below it. */
export type ValueClass = 'local' | 'travels' | { secret: string | null } | undefined;
export type ValueClassifier = (path: string[], value: Value | undefined) => ValueClass;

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

/** Inside JSON text, a placeholder is a string that holds one token. */
export const LOCAL_IN_JSON = '"{{@local}}"';

export const secretInJson = (name: string | null): string =>
  `"${printToken({ kind: 'secret', argument: name ?? undefined, spelling: [] })}"`;

export function secretNameInJson(raw: string): string | null | undefined {
  const found = /^"\{\{@secret(?::(\w+))?\}\}"$/.exec(raw);
  return found ? (found[1] ?? null) : undefined;
}
