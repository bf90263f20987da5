import { type JsonNode, scanJson } from '@galley/content';
import { TOKEN } from '../text/words.ts';

/** A member or an element, as it is written. */
export interface JsonPart {
  /** The comma and the space before it. Undefined for the first. */
  separator: string | undefined;
  key: string;
  /** A member's key and colon. */
  heading: string;
  text: string;
}

export interface JsonContainer {
  type: 'object' | 'array';
  open: string;
  parts: JsonPart[];
  close: string;
}

/** Undefined for a string or a literal, and for an object that repeats a key. */
export function openJson(text: string): JsonContainer | undefined {
  const node = scanJson(text);
  if (node?.type !== 'object' && node?.type !== 'array') return undefined;
  const members =
    node.type === 'object' ? node.members : node.elements.map((value) => ({ key: '', start: value.start, value }));
  if (node.type === 'object' && new Set(members.map(({ key }) => key)).size < members.length) return undefined;
  const parts = members.map(({ key, start, value }, index) => ({
    separator: index > 0 ? text.slice(members[index - 1]?.value.end, start) : undefined,
    key,
    heading: text.slice(start, value.start),
    text: text.slice(value.start, value.end),
  }));
  const open = text.slice(0, members[0]?.start ?? node.start + 1);
  return { type: node.type, open, parts, close: text.slice(members.at(-1)?.value.end ?? node.start + 1) };
}

export function printJson({ open, parts, close }: JsonContainer, separator: string): string {
  const body = parts.map((part, index) => (index > 0 ? (part.separator ?? separator) : '') + part.heading + part.text);
  return open + body.join('') + close;
}

export function stringIn(text: string): string | undefined {
  try {
    return text.startsWith('"') ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** Alike for texts that differ only in white space and escapes. A bare token becomes a string, so the result is JSON. */
export function plainJson(text: string): string {
  const print = (node: JsonNode): string => {
    if (node.type === 'array') return `[${node.elements.map(print)}]`;
    if (node.type === 'object')
      return `{${node.members.map(({ key, value }) => `${JSON.stringify(key)}:${print(value)}`)}}`;
    const raw = text.slice(node.start, node.end);
    if (node.type === 'literal') return raw.startsWith('{') ? JSON.stringify(raw) : raw;
    return JSON.stringify(stringIn(raw) ?? raw);
  };
  const node = scanJson(text);
  return node ? print(node) : JSON.stringify(text);
}

export const readJson = (text: string): unknown => JSON.parse(plainJson(text));

const QUOTED_TOKEN = new RegExp(`(?<!\\\\)"(${TOKEN})"`, 'g');
const BARE_TOKEN = new RegExp(`(?:^|[:,[])\\s*${TOKEN}\\s*(?:$|[,\\]}])`);

/** The reverse of `readJson`. IDs go bare if they are so in the texts that the value replaces. */
export function writeJson(value: unknown, replaced: string[]): string {
  const text = JSON.stringify(value);
  if (!replaced.some((old) => BARE_TOKEN.test(old))) return text;
  return text.replace(QUOTED_TOKEN, (quoted, token: string) => (/^\{\{@(id|user):/.test(token) ? token : quoted));
}

const ANY_TOKEN = new RegExp(TOKEN, 'g');

/** Stricter than `scanJson`, which does not look inside strings. */
export function isValidJson(text: string): boolean {
  try {
    JSON.parse(text.replace(ANY_TOKEN, '1'));
    return true;
  } catch {
    return false;
  }
}
