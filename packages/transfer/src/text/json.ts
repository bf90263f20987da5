import type { Context } from '../context.ts';
import type { SourceFile } from '../files/files.ts';
import { cutShort, refusal } from '../refusal.ts';
import { textOf } from './decode.ts';

export function parseDocument(name: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const at = Number(/position (\d+)/.exec(message)?.[1] ?? Number.NaN);
    if (/end of JSON|Unterminated/.test(message) || at >= text.trimEnd().length)
      throw cutShort(name, 'its JSON breaks off');
    const line = Number.isNaN(at) ? '' : ` at line ${text.slice(0, at).split('\n').length}`;
    const reason = message.replace(/ in JSON at position.*/s, '').replace(/\s+/g, ' ');
    throw refusal('invalid_json', `${name} is not valid JSON${line}: ${reason}.`, 'Correct it, or export it again.');
  }
}

export const jsonOf = async (file: SourceFile, context: Context, limit?: number): Promise<unknown> =>
  parseDocument(file.name, await textOf(file, context, limit));

export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** PHP writes an empty map as a list, and a list with gaps as a map. */
export const objectIn = (value: unknown): JsonObject => (isObject(value) ? value : {});
export const listIn = (value: unknown): unknown[] => (typeof value === 'object' ? Object.values(value ?? []) : []);

/** Undefined for what is absent, null, or no single value. */
export const textIn = (value: unknown): string | undefined =>
  ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : undefined;
