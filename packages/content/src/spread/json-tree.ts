import { type JsonNode, scanJson, scanJsonDocument } from '../text/json-spans.ts';
import { cutAtSeams, JOINED, joinPieces, LONG_TEXT } from './pieces.ts';
import { isRecord, SpreadFault, within } from './walk.ts';

/** Without options it stands for what PHP's `json_encode` writes by default. They are named after that function's flags. */
export const JSON_TAG = /^\$json(\|unescaped-slashes)?(\|unescaped-unicode)?$/;

interface Escapes {
  slashes: boolean;
  unicode: boolean;
}

/** Tokens are not part of the site's text, so nothing in them is escaped. */
const TOKEN_OR_ESCAPABLE = /\{\{@(?:@|[^{}"\\]*\}\})|[/\u0080-\uffff]/g;
/** JavaScript moves such keys to the front of an object, in rising order. */
const NUMERIC_KEY = /^\d+$/;
const HALF_SURROGATE = /\p{Surrogate}/u;

function quote(text: string, { slashes, unicode }: Escapes): string {
  return JSON.stringify(text).replace(TOKEN_OR_ESCAPABLE, (found) => {
    if (found === '/') return slashes ? '\\/' : found;
    return found.length === 1 && unicode ? `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}` : found;
  });
}

/** What most of the text does. The strings that do otherwise become literals. */
function escapesOf(text: string): Escapes {
  const plain = text.match(TOKEN_OR_ESCAPABLE)?.filter((found) => found.length === 1) ?? [];
  const slashes = plain.filter((found) => found === '/').length;
  const count = (escaped: RegExp) => text.match(escaped)?.length ?? 0;
  return { slashes: count(/\\\//g) * 2 >= slashes, unicode: count(/\\u(?!00[0-7])/g) >= plain.length - slashes };
}

function scalarOf(source: string): unknown {
  try {
    return JSON.parse(source);
  } catch {
    return undefined;
  }
}

const isExactNumber = (value: number): boolean => Math.abs(value) <= Number.MAX_SAFE_INTEGER;

/** Whether an object with these keys would be taken for one of the `$` forms. */
const looksTagged = (keys: string[]): boolean =>
  keys.some((key) => (keys.length === 1 ? /^\$/ : /^\$(json|joined|literal|entries)\b/).test(key));

/** JSON text as a tree in the file's own JSON. Undefined unless that gives the very same text back. */
export function openJson(text: string): Record<string, unknown> | undefined {
  const root = scanJsonDocument(text);
  if (!root) return undefined;
  const escapes = escapesOf(text);

  const scalar = (source: string): unknown => {
    const value = scalarOf(source);
    const isExact =
      typeof value === 'string'
        ? quote(value, escapes) === source && !HALF_SURROGATE.test(value)
        : JSON.stringify(value) === source && (typeof value !== 'number' || isExactNumber(value));
    return isExact ? value : { $literal: source };
  };

  const open = (node: JsonNode): unknown => {
    if (node.type === 'array') return node.elements.map(open);
    if (node.type !== 'object') {
      const value = scalar(text.slice(node.start, node.end));
      return (typeof value === 'string' && value.length > LONG_TEXT && cutAtSeams(value)) || value;
    }
    const pairs = node.members.map(({ start, value }) => [scalar(text.slice(start, value.start - 1)), open(value)]);
    const keys = pairs.flatMap(([key]) => (typeof key === 'string' && !NUMERIC_KEY.test(key) ? key : []));
    return new Set(keys).size === pairs.length && !looksTagged(keys) ? Object.fromEntries(pairs) : { $entries: pairs };
  };

  const tag = `$json${escapes.slashes ? '' : '|unescaped-slashes'}${escapes.unicode ? '' : '|unescaped-unicode'}`;
  const tree = open(root);
  try {
    return closeJson(tag, tree) === text ? { [tag]: tree } : undefined;
  } catch (error) {
    if (error instanceof SpreadFault) return undefined;
    throw error;
  }
}

/** The JSON text that a tree stands for. */
export function closeJson(tag: string, tree: unknown): string {
  const options = JSON_TAG.exec(tag);
  if (!options) throw new SpreadFault('must be "$json", then "|unescaped-slashes", "|unescaped-unicode" or both');
  if (typeof tree !== 'object' || tree === null) throw new SpreadFault('must be an object or a list');
  return close(tree, { slashes: !options[1], unicode: !options[2] });
}

function close(value: unknown, escapes: Escapes): string {
  if (typeof value === 'string') return quote(value, escapes);
  if (typeof value === 'number' && !isExactNumber(value))
    throw new SpreadFault('is too large to be read exactly, and must be written as {"$literal": "DIGITS"}');
  if (Array.isArray(value)) return `[${value.map((inner, at) => within(at, () => close(inner, escapes))).join(',')}]`;
  if (!isRecord(value)) return JSON.stringify(value);

  const keys = Object.keys(value);
  if (looksTagged(keys)) {
    const [tag = '', other] = keys;
    if (other !== undefined) throw new SpreadFault('has a key that starts with $, which must be alone in its object');
    return within(tag, () => closeTagged(tag, value[tag], escapes));
  }
  const member = (key: string) => {
    if (NUMERIC_KEY.test(key) && keys.length > 1)
      throw new SpreadFault('is a numeric key, which keeps its place only in {"$entries": [["KEY", VALUE], …]}');
    return `${quote(key, escapes)}:${close(value[key], escapes)}`;
  };
  return `{${keys.map((key) => within(key, () => member(key))).join(',')}}`;
}

function closeTagged(tag: string, inner: unknown, escapes: Escapes): string {
  if (tag === JOINED) return quote(joinPieces(inner), escapes);
  if (tag === '$literal') {
    if (typeof inner === 'string' && isScalar(inner)) return inner;
    throw new SpreadFault('must be a string that holds one number, one token or one JSON string with its quotes');
  }
  if (tag !== '$entries') throw new SpreadFault('is none of $literal, $entries and $joined, which $json may hold');
  if (!Array.isArray(inner)) throw new SpreadFault('must be a list of ["KEY", VALUE] pairs');
  const member = (pair: unknown) => {
    const [key, value] = Array.isArray(pair) && pair.length === 2 ? pair.map(closeAt) : [];
    if (!key?.startsWith('"')) throw new SpreadFault('must be a ["KEY", VALUE] pair, with the key in quotes');
    return `${key}:${value}`;
  };
  const closeAt = (part: unknown, at: number) => within(at, () => close(part, escapes));
  return `{${inner.map((pair, at) => within(at, () => member(pair))).join(',')}}`;
}

function isScalar(source: string): boolean {
  const node = scanJson(source);
  if (node?.start !== 0 || node.end !== source.length) return false;
  return node.type === 'literal' || (node.type === 'string' && scalarOf(source) !== undefined);
}
