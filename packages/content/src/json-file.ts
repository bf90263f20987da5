import { GalleyError } from '@galley/errors';
import { Ajv2020, type ErrorObject, type ValidateFunction } from 'ajv/dist/2020.js';
import { z } from 'zod';
import { MAX_DEPTH, MAX_ITEM_BYTES, tooDeep, tooLarge } from './limits.ts';
import { jsonErrorIn, lineOf } from './text/json-spans.ts';

/** A kind of file in a repository. */
export interface FileKind<T> {
  name: string;
  schema: z.ZodType<T>;
}

export function jsonSchemaOf({ name, schema }: FileKind<unknown>): Record<string, unknown> {
  const { $schema, ...rest } = z.toJSONSchema(schema, { unrepresentable: 'any' });
  return { $schema, title: `Galley format 1: ${name}`, ...rest };
}

const validators = new Map<string, ValidateFunction>();

function validatorOf(kind: FileKind<unknown>): ValidateFunction {
  const validator = validators.get(kind.name) ?? new Ajv2020({ validateSchema: false }).compile(jsonSchemaOf(kind));
  validators.set(kind.name, validator);
  return validator;
}

export function printJson(path: string, value: unknown): string {
  if (depthOf(value) > MAX_DEPTH) throw tooDeep(path);
  const text = `${JSON.stringify(value, null, 2)}\n`;
  const bytes = Buffer.byteLength(text);
  if (bytes > MAX_ITEM_BYTES) throw tooLarge(path, bytes, MAX_ITEM_BYTES);
  return text;
}

/** Reads a file however an editor saved it: with a BOM, CRLF, any indentation and any order of keys. */
export function parseJson(path: string, bytes: Uint8Array): unknown {
  if (bytes.length > MAX_ITEM_BYTES) throw tooLarge(path, bytes.length, MAX_ITEM_BYTES);
  const text = decode(path, bytes);
  if (isNestedTooDeep(text)) throw tooDeep(path);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw syntaxError(path, text, error as Error);
  }
  if (/\\ud[89a-f]/i.test(text) && /(?<!\\)(\\\\)*\\ud[89a-f]/i.test(JSON.stringify(value))) {
    throw invalid('invalid_encoding', `${path} has half of a surrogate pair in a \\u escape.`);
  }
  return value;
}

/** `bytes` are those that `value` was read from, for the number of the line. */
export function validate<T>(path: string, kind: FileKind<T>, value: unknown, bytes: Uint8Array): T {
  const validator = validatorOf(kind);
  if (validator(value)) return value as T;
  const error = (validator.errors ?? []).reduce((a, b) => (b.instancePath.length > a.instancePath.length ? b : a));
  const keys = error.instancePath
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  const { additionalProperty } = error.params;
  throw schemaError(path, kind, bytes, additionalProperty ? [...keys, additionalProperty] : keys, explain(error));
}

export function schemaError(path: string, kind: FileKind<unknown>, bytes: Uint8Array, at: string[], reason: string) {
  const message = `${path} does not fit its schema: ${reason} (line ${lineOf(decode(path, bytes), at)}).`;
  return invalid('invalid_item', message, `Correct the file in Git; schemas/${kind.name}.schema.json describes it.`);
}

/** For what a schema cannot say. The function that it returns throws at the first entry of a list that has a fault. */
export function checkEntries(path: string, kind: FileKind<unknown>, bytes: Uint8Array) {
  return <Entry>(field: string, entries: Entry[] | undefined, faultOf: (entry: Entry) => string | false): void => {
    for (const [at, entry] of (entries ?? []).entries()) {
      const fault = faultOf(entry);
      if (fault) throw schemaError(path, kind, bytes, [field, String(at)], `${field}.${at} ${fault}`);
    }
  };
}

function decode(path: string, bytes: Uint8Array): string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[Buffer.from(bytes.subarray(0, 2)).toString('hex')];
  try {
    return new TextDecoder(encoding ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw invalid('invalid_encoding', `${path} is not UTF-8 text.`, 'Save it as UTF-8 and commit it again.');
  }
}

function syntaxError(path: string, text: string, error: Error): GalleyError {
  const lineAt = (offset: number) => text.slice(0, offset).split('\n').length;
  const marker = /^(<{7}|>{7})( |\r?$)/m.exec(text);
  if (marker) {
    const message = `${path} has Git conflict markers at line ${lineAt(marker.index)}.`;
    return invalid('conflict_markers', message, 'Finish that merge in Git: keep one side, and remove the markers.');
  }
  if (text.trim() === '') return invalid('invalid_json', `${path} is empty.`);
  const at = Number(/ at position (\d+)/.exec(error.message)?.[1] ?? jsonErrorIn(text));
  const reason = error.message.replace(/( in JSON)? at position \d+.*|, (\.\.\.)?".*/s, '').replace(/\s+/g, ' ');
  return invalid('invalid_json', `${path} is not valid JSON: ${reason} at line ${lineAt(at)}.`);
}

function explain(error: ErrorObject): string {
  const field = error.instancePath.slice(1).replaceAll('/', '.') || 'it';
  if (error.keyword === 'additionalProperties')
    return `${field} has the unknown field "${error.params.additionalProperty}"`;
  if (error.keyword === 'pattern' && field.startsWith('date')) return `${field} must look like "2024-03-01 09:30:00"`;
  if (error.keyword === 'enum') return `${field} must be one of ${error.params.allowedValues.join(', ')}`;
  return `${field} ${error.message}`;
}

/** Judged before parsing, which would take a hundred times the text's size for brackets alone. */
function isNestedTooDeep(text: string): boolean {
  let [depth, inString] = [0, false];
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '\\') at++;
    else if (char === '"' || (inString && char === '\n')) inString = !inString;
    else if (inString) continue;
    else if (char === ']' || char === '}') depth--;
    else if ((char === '[' || char === '{') && ++depth > MAX_DEPTH) return true;
  }
  return false;
}

function depthOf(value: unknown, depth = 0): number {
  if (value === null || typeof value !== 'object' || depth > MAX_DEPTH) return depth;
  let deepest = depth + 1;
  for (const child of Object.values(value)) deepest = Math.max(deepest, depthOf(child, depth + 1));
  return deepest;
}

function invalid(code: string, message: string, hint = 'Correct the file in Git, then pull again.'): GalleyError {
  return new GalleyError({ code, message, hint });
}
