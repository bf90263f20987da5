import { MAX_DEPTH } from '../limits.ts';

/** A JSON value with its place in the text, so that a part can be replaced without printing the rest again. */
export type JsonNode = { start: number; end: number } & (
  | { type: 'object'; members: JsonMember[] }
  | { type: 'array'; elements: JsonNode[] }
  | { type: 'string' | 'literal' }
);

export interface JsonMember {
  key: string;
  /** Where the key's opening quote is. */
  start: number;
  value: JsonNode;
}

const SPACE = /[ \t\r\n]*/y;
// A token stands where a number stood.
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|\{\{@[a-z]+:[^{}\n]*\}\}/y;

/** Reads the one value that starts at `from`. Undefined if it is not JSON, or is nested past the limit. */
export const scanJson = (text: string, from = 0): JsonNode | undefined => scan(text, from).node;

/** Where a text stops being JSON. */
export const jsonErrorIn = (text: string): number => scan(text, 0).at;

function scan(text: string, from: number): { node: JsonNode | undefined; at: number } {
  let at = from;

  const skipSpace = () => {
    SPACE.lastIndex = at;
    SPACE.test(text);
    at = SPACE.lastIndex;
  };

  const take = (char: string): boolean => {
    skipSpace();
    if (text[at] !== char) return false;
    at++;
    return true;
  };

  const string = (): JsonNode | undefined => {
    const start = at;
    for (at++; at < text.length; at += text[at] === '\\' ? 2 : 1) {
      if (text[at] === '"') return { type: 'string', start, end: ++at };
    }
    return undefined;
  };

  const member = (depth: number): JsonMember | undefined => {
    skipSpace();
    const name = text[at] === '"' ? string() : undefined;
    const node = name && take(':') ? value(depth) : undefined;
    return name && node && { key: keyOf(text.slice(name.start, name.end)), start: name.start, value: node };
  };

  const list = <T>(close: string, read: () => T | undefined): T[] | undefined => {
    const entries: T[] = [];
    if (take(close)) return entries;
    do {
      const entry = read();
      if (!entry) return undefined;
      entries.push(entry);
    } while (take(','));
    return take(close) ? entries : undefined;
  };

  const value = (depth: number): JsonNode | undefined => {
    if (depth > MAX_DEPTH) return undefined;
    skipSpace();
    const start = at;
    if (text[at] === '"') return string();
    LITERAL.lastIndex = at;
    if (LITERAL.test(text)) {
      at = LITERAL.lastIndex;
      return { type: 'literal', start, end: at };
    }
    if (take('{')) {
      const members = list('}', () => member(depth + 1));
      return members && { type: 'object', members, start, end: at };
    }
    const elements = take('[') ? list(']', () => value(depth + 1)) : undefined;
    return elements && { type: 'array', elements, start, end: at };
  };

  const node = value(0);
  return { node, at };
}

/** Like scanJson, for a text that is one object or array and nothing else. */
export function scanJsonDocument(text: string): JsonNode | undefined {
  if (!/^\s*[[{]/.test(text)) return undefined;
  const node = scanJson(text);
  return node && node.type !== 'literal' && text.slice(node.end).trim() === '' ? node : undefined;
}

/** The value under these keys of nested objects. */
export const nodeAt = (root: JsonNode, keys: readonly string[]): JsonNode | undefined =>
  keys.reduce<JsonNode | undefined>(
    (node, key) => (node?.type === 'object' ? node.members.findLast((member) => member.key === key)?.value : undefined),
    root,
  );

/** The line on which the value at `path` starts, or the nearest one above it that exists. */
export function lineOf(text: string, path: readonly string[]): number {
  let node = scanJson(text);
  let start = node?.start ?? 0;
  for (const key of path) {
    const member = node?.type === 'object' ? node.members.findLast((member) => member.key === key) : undefined;
    node = node?.type === 'array' ? node.elements[Number(key)] : member?.value;
    start = member?.start ?? node?.start ?? start;
  }
  return text.slice(0, start).split('\n').length;
}

function keyOf(quoted: string): string {
  try {
    return quoted.includes('\\') ? JSON.parse(quoted) : quoted.slice(1, -1);
  } catch {
    return quoted.slice(1, -1);
  }
}
