import type { Scope } from '../conflict.ts';
import { prevailing, type Sides } from '../versions.ts';
import { mergeLines, withOneLineEnding } from './lines.ts';

export function mergeText(versions: Sides<string>, scope: Scope): string {
  const side = prevailing(versions);
  return side ? versions[side] : mergeLines(withOneLineEnding(versions), scope);
}
