import type { Scope } from '../conflict.ts';
import type { Sides } from '../versions.ts';
import { mergeWhole } from './keyed.ts';

export function mergeList<T>(
  lists: Sides<T[]>,
  scope: Scope,
  _elements: Record<string, (...all: any[]) => unknown>,
): T[] {
  return mergeWhole(lists, scope) as T[];
}
