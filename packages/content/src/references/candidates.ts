import { sectionOf } from '../domains.ts';
import type { Item } from '../items/codec.ts';
import type { MenuEntry } from '../items/menu-entry.ts';
import { MAX_DEPTH } from '../limits.ts';
import { valuesOf } from '../local/item-values.ts';
import { toPairs, unwrap, type Value } from '../php/serialized.ts';
import type { Section } from '../sections.ts';
import { type JsonNode, scanJsonDocument } from '../text/json-spans.ts';
import { blocksIn, shortcodesIn } from './attributes.ts';
import { decodeWithOffsets, fromBase64 } from './encodings.ts';
import type { Encoding, Place } from './rules.ts';

/** One key on the way into a value. */
export interface Step {
  key: string;
  /** Whether it is a place in a list or a node's own ID, and so differs from page to page. */
  varies: boolean;
}

interface Position {
  place: Place;
  name: string;
  path: Step[];
  /** For what lies in encoded text: where that text is. `path` then leads into what it decodes to. */
  outer?: { path: Step[]; encoding: Encoding[] } | undefined;
  isInJson?: boolean | undefined;
  /** The values beside it. */
  beside?: [Value, Value][] | undefined;
  /** Whether the shortcode or block has no content, so that what it shows must come from elsewhere. */
  isEmbed?: boolean | undefined;
}

/** Whole numbers that stand in an item as they stood on its site. */
export interface Candidate extends Position {
  numbers: number[];
  prefix?: string | undefined;
  /** Whether the numbers are the keys of the value at the path. */
  isKey?: boolean | undefined;
}

const NUMBERS = /^\s*\d{1,10}(?:\s*,\s*\d{1,10})*[\s,]*$/;
const PREFIXED = /^((?:post|page|term|category|attachment|product)(?:: ?|_))([1-9]\d{0,9})$/;
const OWN_QUERY =
  /(?:\{\{@(?:home|admin|uploads|file)[^{}\n]{0,500}\}\}|(?<=^|["'])(?=\/(?!\/)|\?))[^\s"'<>?{]{0,500}\?([^\s"'<>)\]]{1,2000})/g;
const PARAMETER = /(?:^|&(?:amp;|#0?38;)?)([\w-]{1,100})=(\d{1,10})(?=$|[&#|\\])/g;
const RANDOM_KEY = /^\d+$|\.|^(?=.*\d[a-z])(?=.*[a-z]\d|\d)[a-z\d]{6,40}$|^[\da-f-]{36}$|^(?=.*\d.*\d)[\da-f]{6,}$/i;
const OPENER = /\[([a-z][\w-]{0,63})(?=[\s\]/])|<!--\s{1,20}wp:([a-z][a-z0-9_-]*\/[a-z][a-z0-9_-]*)/gi;

type OnText = (text: string, at: Position) => void;

/** The numbers in an item as Git has it. IDs that a rule covers are tokens by then, unless they named nothing. */
export function candidatesIn(reference: string, item: Item): Candidate[] {
  const found: Candidate[] = [];
  const onText: OnText = (text, at) => {
    const [, prefix, digits = text] = PREFIXED.exec(text) ?? [];
    if (digits.length < 5000 && NUMBERS.test(digits))
      found.push({ ...at, numbers: (digits.match(/\d+/g) ?? []).map(Number), prefix });
    else if (text.includes('=')) inLinks(text, found);
  };
  new Walk(onText, (numbers, at) => found.push({ ...at, numbers, isKey: true })).item(reference, item);
  return found;
}

/** The shortcodes, and the blocks of plugins, that an item uses. Any word in brackets counts as a shortcode. */
export function tagsIn(reference: string, item: Item): { place: 'shortcode' | 'block'; name: string }[] {
  const found = new Map<string, 'shortcode' | 'block'>();
  new Walk((text) => {
    for (const { 1: tag, 2: block = '' } of text.matchAll(OPENER)) found.set(tag ?? block, tag ? 'shortcode' : 'block');
  }).item(reference, item);
  return [...found].map(([name, place]) => ({ place, name }));
}

function inLinks(text: string, found: Candidate[]): void {
  if (!text.includes('?')) return;
  for (const { 0: link, 1: query = '' } of text.matchAll(OWN_QUERY)) {
    for (const { 1: name = '', 2: digits } of query.matchAll(PARAMETER))
      found.push({ place: 'query', name, path: [], numbers: [Number(digits)], beside: [['url', link]] });
  }
}

/** Visits every text and number of an item, also inside JSON, encoded JSON, blocks and shortcodes. */
class Walk {
  constructor(
    private readonly onText: OnText,
    private readonly onKeys?: (numbers: number[], at: Position) => void,
  ) {}

  item(reference: string, item: Item): void {
    const section = sectionOf(reference) as Section;
    // WordPress's own settings are all known.
    if (section.options) return;
    const meta = (item.meta ?? {}) as Record<string, Value>;
    // In the order of the file, whichever order the site gave.
    const values = valuesOf(section, reference, item).sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
    for (const { place, name, value } of values)
      this.#value(value, { place, name, path: [] }, 0, isField(meta[`_${name}`]));
    const content = (Array.isArray(item.content) ? item.content.join('\n') : item.content) as Value | undefined;
    const inContent: Position = { place: 'postContent', name: section.type, path: [] };
    this.#value(content ?? null, inContent, 0, typeof content === 'string' && !/^\s*[[{]/.test(content));
    for (const text of [item.excerpt, item.description]) this.#prose(text);
    if (section.kind === 'menu') this.#entries(item.items as MenuEntry[]);
  }

  #entries(entries: MenuEntry[] = []): void {
    for (const { meta = {}, url, description, children } of entries) {
      for (const [name, value] of Object.entries(meta))
        this.#value(value, { place: 'postMeta', name, path: [] }, 0, isField(meta[`_${name}`]));
      for (const text of [url, description]) this.#prose(text);
      this.#entries(children);
    }
  }

  #prose(text: unknown): void {
    if (typeof text === 'string') this.#value(text, { place: 'text', name: '', path: [] }, 0, true);
  }

  /** Where it `isKnown` what a value holds, only the markup in it counts. */
  #value(value: Value, at: Position, depth: number, isKnown = false): void {
    if (value === null || typeof value === 'boolean' || depth > MAX_DEPTH) return;
    if (typeof value !== 'object') {
      if (!isKnown || !NUMBERS.test(String(value).slice(0, 5000))) this.#text(String(value), at, depth);
      return;
    }
    const [tag, inner = null] = unwrap(value) ?? [];
    if (tag === '$rows' && Array.isArray(inner)) for (const row of inner) this.#value(row, at, depth + 1, isKnown);
    if (tag === '$object' || tag === '$serialized') this.#value(inner, at, depth + 1, isKnown);
    const pairs = toPairs(value) ?? [];
    const isList = Array.isArray(value);
    // The keys of a list that has lost some entries are small.
    if (!isList && !isKnown && pairs.length > 0 && pairs.every(([key]) => Number(key) > pairs.length + 1))
      this.onKeys?.(pairs.map(([key]) => Number(key)).filter(Number.isSafeInteger), at);
    const beside = isList ? at.beside : pairs;
    const fields = new Set(pairs.filter(([, child]) => isField(child)).map(([key]) => String(key).slice(1)));
    const areNodes = !isList && areAlike(pairs);
    // A builder's node has settings, and an ID of its own that names nothing else.
    const ownId = pairs.some(([key, child]) => key === 'settings' && typeof child === 'object') ? 'id' : undefined;
    for (const [name, child] of pairs) {
      if (name === ownId || child === '' || child === null || typeof child === 'boolean') continue;
      const key = String(name);
      const varies = isList || areNodes || RANDOM_KEY.test(key) || repeats(child, key);
      const isOfField = isKnown || fields.has(key) || (at.place === 'block' && isField(key));
      this.#value(child, { ...at, path: [...at.path, { key, varies }], beside }, depth + 1, isOfField);
    }
  }

  #text(text: string, at: Position, depth: number): void {
    const [encoding, plain] = decoded(text);
    const json = scanJsonDocument(plain);
    if (json) {
      // A rule's path leads from a PHP value straight into JSON text, but not from JSON into more of it.
      const layer = encoding ?? (at.isInJson ? 'json' : undefined);
      const outer = layer && { path: at.outer?.path ?? at.path, encoding: [...(at.outer?.encoding ?? []), layer] };
      this.#value(valueAt(plain, json), { ...at, ...(outer && { path: [], outer }), isInJson: true }, depth + 1);
      return;
    }
    this.onText(text, at);
    if (text.includes('<!--')) this.#blocks(text, depth);
    if (text.includes('[') && text.includes('=')) this.#shortcodes(text, depth);
  }

  #blocks(text: string, depth: number): void {
    for (const { name, attributes } of blocksIn(text)) {
      if (name.startsWith('core/')) continue;
      const isEmbed = /^\s*\/-->/.test(text.slice(attributes.end, attributes.end + 10));
      this.#value(valueAt(text, attributes), { place: 'block', name, path: [], isEmbed, isInJson: true }, depth + 1);
    }
  }

  #shortcodes(text: string, depth: number): void {
    const enclosing = new Set([...text.matchAll(/(?<!\])\[\/([\w-]{1,64})\]/g)].map((match) => match[1]));
    for (const { name, given } of shortcodesIn(text, () => true)) {
      const beside = given.map(({ key, value }): [Value, Value] => [key, value]);
      const at: Position = { place: 'shortcode', name, path: [], beside, isEmbed: !enclosing.has(name) };
      for (const { key, value } of given) this.#value(value, { ...at, path: [{ key, varies: false }] }, depth + 1);
    }
  }
}

/** A custom field's definition says what it holds. */
const isField = (key: unknown): boolean => typeof key === 'string' && key.startsWith('field_');

const entriesOf = (value: Value): [Value, Value][] => {
  const [tag, inner = null] = unwrap(value) ?? [];
  return Array.isArray(value) ? [] : (toPairs(tag === '$object' ? inner : value) ?? []);
};

/** A node often has its own ID among its values. */
const repeats = (child: Value, key: string): boolean =>
  typeof child === 'object' &&
  entriesOf(child).some(([name, value]) => value === key && /^(_?id|node|key|uu?id)$/i.test(String(name)));

/** Whether a map has several entries of one shape under keys of one length, as IDs that are made at random have. */
function areAlike(pairs: [Value, Value][]): boolean {
  const [key, first] = pairs[0] ?? [];
  const { length } = String(key);
  if (pairs.length < 3 || length < 5 || typeof first !== 'object') return false;
  const shape = entriesOf(first)[0]?.[0];
  return shape !== undefined && pairs.every(([k, v]) => String(k).length === length && entriesOf(v)[0]?.[0] === shape);
}

function decoded(text: string): [Encoding | undefined, string] {
  if (/^%(7B|5B)/i.test(text)) return ['url', decodeWithOffsets(text, 'url').text];
  const plain = /^(eyJ|W3si)/.test(text) ? fromBase64(text) : undefined;
  return plain ? ['base64', plain] : [undefined, text];
}

/** JSON.parse would refuse the tokens that stand for numbers. */
function valueAt(text: string, node: JsonNode): Value {
  if (node.type === 'array') return node.elements.map((element) => valueAt(text, element));
  if (node.type === 'object') return { $entries: node.members.map(({ key, value }) => [key, valueAt(text, value)]) };
  if (node.type === 'literal') return text.slice(node.start, node.end);
  const inner = text.slice(node.start + 1, node.end - 1);
  if (!inner.includes('\\')) return inner;
  try {
    return JSON.parse(`"${inner}"`);
  } catch {
    return inner;
  }
}
