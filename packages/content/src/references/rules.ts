import { fits } from '../glob.ts';

/** What an ID names. `number:TYPE` is the number that a plugin gives the objects of a section, beside their IDs. */
export type Entity = 'post' | 'term' | 'user' | 'comment' | `table:${string}` | `number:${string}`;

export const ENCODINGS = ['base64', 'url', 'json', 'html'] as const;
export type Encoding = (typeof ENCODINGS)[number];

/** A `signature` is no ID, but is as much one site's own. The bridge of each site puts in its own. */
type Named = Entity | 'signature';

/** An ID in a text, or with `encoded`, a stretch that holds IDs for those targets once it is decoded. */
export interface IdMatch {
  start: number;
  end: number;
  to: Named;
  encoded?: IdTarget[];
  ofType?: string | undefined;
}

export interface IdTarget {
  /** A function decides from the values beside the ID. */
  to: Named | ((siblings: Record<string, string>) => Entity | undefined);
  /**
   * Dotted keys into the value: `*` is any text in one key, `**` any number of keys. At its end is an integer, or a
   * string with one ID or a comma list of them.
   */
  path?: string | undefined;
  /** The post type or taxonomy that the ID must be of. Any other number there is no ID, and stays as it is. */
  ofType?: string | undefined;
  /** Text before the ID, as in `attachment_7`. */
  prefix?: string | undefined;
  /** For IDs amid other text: a global pattern that ends with the ID as its first group. */
  pattern?: RegExp | undefined;
  /** Whether the ID is the last key of the path, and not the value there. */
  key?: boolean | undefined;
  /** Patterns that the values beside the ID must fit. In a name, `{key}` is the ID's own key. */
  when?: Record<string, string> | undefined;
  /** Patterns for values further up, by dotted keys. The nearest object around the ID that has the key decides. */
  within?: Record<string, string> | undefined;
  /** How the value at the path is encoded, the outermost first. `innerPath`, `key` and `prefix` are about what is inside. */
  encoding?: Encoding[] | undefined;
  innerPath?: string | undefined;
  /** The targets for what is inside the encodings, in place of `innerPath`. */
  inside?: IdTarget[] | undefined;
}

/** Where in a value something is, and what stands beside it. */
export interface ValuePosition {
  path: readonly string[];
  siblings?: (() => Record<string, string>) | undefined;
  /** The value at these keys in the nearest object around it that has one. */
  above?: ((keys: readonly string[]) => string | undefined) | undefined;
  isKey?: boolean | undefined;
  isDecoded?: boolean | undefined;
}

/** Places that hold a PHP value. */
export const VALUE_PLACES = ['postMeta', 'termMeta', 'commentMeta', 'option', 'themeMod', 'widget', 'column'] as const;
export type ValuePlace = (typeof VALUE_PLACES)[number];

/** Places where a part of a value can stay on a site. A post's content has parts if it is JSON. */
export const LOCAL_PLACES = [...VALUE_PLACES, 'postContent'] as const;

export const PLACES = [...VALUE_PLACES, 'block', 'shortcode', 'postContent', 'query', 'text'] as const;
export type Place = (typeof PLACES)[number];

/** Says where an ID sits and what it names. For a shortcode, `path` is the attribute. In a name, `*` is any text. */
export type IdRule = IdTarget & Places & { widgetClass?: string | undefined };

/** Says where a page builder keeps the settings of widgets, which follow the rules that they have in a sidebar. */
type WidgetHolder = Omit<IdRule, 'to'> & {
  to: 'widget';
  /** The dotted keys, beside or above the settings, of the widget's type or class. Without it, the type is the next key. */
  typeIn?: string | undefined;
};

/** Encoded text that is no ID itself, but has addresses and markup. */
type EncodedText = Omit<IdRule, 'to'> & { to: 'text' };

type Places = Partial<Record<Place, string | undefined>>;
export type ReferenceRule = IdRule | WidgetHolder | EncodedText;

/** A widget's rule, for where a builder keeps that widget. */
function heldBy(holder: WidgetHolder, { widget, widgetClass, ...target }: IdRule): IdRule[] {
  if (widget === undefined) return [];
  const { typeIn, prefix = '', path: start, within, ...place } = holder;
  const path = [start, typeIn ? '' : prefix + widget, target.path].filter(Boolean).join('.');
  const names = widgetClass && !prefix ? [widget, widgetClass] : [prefix + widget];
  const types = typeIn ? names.map((name) => ({ [typeIn]: name })) : [{}];
  return types.map((type) => ({ ...place, ...target, path, within: { ...within, ...target.within, ...type } }));
}

const namesId = (rule: ReferenceRule): rule is IdRule => rule.to !== 'widget' && rule.to !== 'text';

/** A rule as rules for IDs. The `to` of one that has `inside` is not used. */
function expand(rule: ReferenceRule, idRules: IdRule[]): IdRule[] {
  if (rule.to === 'text') return [{ ...rule, to: 'post', inside: [] }];
  if (rule.to !== 'widget') return [rule];
  if (!rule.encoding) return idRules.flatMap((one) => heldBy(rule, one));
  const { innerPath: path, typeIn, prefix, ...outer } = rule;
  return [{ ...outer, to: 'post', inside: expand({ to: 'widget', path, typeIn, prefix }, idRules) }];
}

export class ReferenceRules {
  readonly #targets = new Map<string, IdTarget[]>();

  private readonly rules: IdRule[];
  /** For IDs that follow a certain text, wherever it stands. */
  readonly inText: IdRule[];
  /** For IDs in the query strings of the site's own links. */
  readonly inQueries: IdRule[];
  readonly hasEncodings: boolean;

  constructor(all: readonly ReferenceRule[]) {
    const idRules = all.filter(namesId);
    const rules = all.flatMap((rule) => expand(rule, idRules));
    this.rules = rules;
    this.inText = rules.filter(({ text }) => text !== undefined);
    this.inQueries = rules.filter(({ query }) => query !== undefined);
    this.hasEncodings = rules.some(({ encoding }) => encoding);
  }

  at(place: Place, name: string): IdTarget[] {
    const known = this.#targets.get(`${place} ${name}`);
    if (known) return known;
    const found = this.rules.filter((rule) => rule[place] !== undefined && fits(rule[place], name));
    if (this.#targets.size < 10_000) this.#targets.set(`${place} ${name}`, found);
    return found;
  }
}

const splitPaths = new WeakMap<object, string[]>();

export function matchesPath(target: Pick<IdTarget, 'path'>, path: readonly string[]): boolean {
  const pattern = splitPaths.get(target) ?? (target.path ? target.path.split('.') : []);
  splitPaths.set(target, pattern);
  // A builder's page has thousands of values, and the last key rules out nearly all of them.
  const last = pattern.at(-1) ?? '**';
  return (last === '**' || fits(last, path.at(-1) ?? '')) && matches(pattern, path);
}

/** The IDs that the first target for this position finds in `value`, and all patterns before it. Undefined if there is none. */
export function declaredIds(
  value: string,
  offset: number,
  targets: IdTarget[],
  at: ValuePosition,
): IdMatch[] | undefined {
  const found: (IdTarget & { to: Named })[] = [];
  const matched: IdMatch[] = [];
  const hasDigits = /\d/.test(value);
  for (const target of targets) {
    const { to, when, pattern, prefix, key, encoding } = target;
    if (!hasDigits && !encoding) continue;
    if (Boolean(key && !encoding) !== Boolean(at.isKey) || !matchesPath(target, at.path)) continue;
    if (target.within && !isWithin(target.within, at)) continue;
    const siblings = when || typeof to === 'function' ? (at.siblings?.() ?? {}) : {};
    const holds = ([template, wanted]: [string, string]) => {
      const name = template.replace('{key}', () => at.path.at(-1) ?? '');
      return Object.hasOwn(siblings, name) && fits(wanted, siblings[name] as string);
    };
    const entity = typeof to === 'function' ? to(siblings) : to;
    if (!entity || !Object.entries(when ?? {}).every(holds)) continue;
    if (encoding) {
      found.push({ ...target, to: entity });
    } else if (found.length === 0) {
      const ids = pattern ? idsMatching(value, offset, entity, pattern) : idsIn(value, offset, entity, prefix);
      const isNew = ({ start }: IdMatch) => !matched.some((other) => other.start === start);
      for (const id of matched.length > 0 ? ids.filter(isNew) : ids) matched.push({ ...id, ofType: target.ofType });
      if (!pattern && (ids.length > 0 || !prefix)) return matched;
    }
  }
  if (matched.length > 0) return matched;
  return found[0] && [{ start: offset, end: offset + value.length, to: found[0].to, encoded: found }];
}

function isWithin(wanted: Record<string, string>, { above }: ValuePosition): boolean {
  return Object.entries(wanted).every(([keys, pattern]) => {
    const value = above?.(keys.split('.'));
    return value !== undefined && fits(pattern, value);
  });
}

const DIGITS = String.raw`([1-9]\d{0,14})(?!\d)`;
const BASE64 = String.raw`((?:[A-Za-z0-9+/=]|\\/)+)`;

/** The IDs that rules find by the text before them. */
export function idsAfterText(value: string, rules: IdRule[]): IdMatch[] {
  const found: IdMatch[] = [];
  const encodedAt = new Map<number, IdTarget[]>();
  for (const rule of rules) {
    const { text = '', pattern, to, encoding, ofType } = rule;
    if (typeof to !== 'string' || !value.includes(text)) continue;
    const expression = pattern ?? new RegExp(text.replace(/[^\w]/g, '\\$&') + (encoding ? BASE64 : DIGITS), 'g');
    for (const id of idsMatching(value, 0, to, expression)) {
      const encoded = encodedAt.get(id.start);
      if (!encoding) found.push({ ...id, ofType });
      else if (encoded) encoded.push(rule);
      else found.push({ ...id, encoded: encodedAt.set(id.start, [rule]).get(id.start) ?? [] });
    }
  }
  return found;
}

export function idsMatching(value: string, offset: number, to: Named, pattern: RegExp): IdMatch[] {
  return [...value.matchAll(pattern)].map(({ index, 0: whole, 1: digits = '' }) => {
    const end = offset + index + whole.length;
    return { start: end - digits.length, end, to };
  });
}

function matches(pattern: readonly string[], path: readonly string[]): boolean {
  let reached = [0];
  for (const part of pattern) {
    const first = reached[0];
    if (first === undefined) return false;
    reached =
      part === '**'
        ? Array.from({ length: path.length - first + 1 }, (_, offset) => first + offset)
        : reached.filter((at) => at < path.length && fits(part, path[at] as string)).map((at) => at + 1);
  }
  return reached.includes(path.length);
}

/** The IDs in `value`, which starts at `offset` of its text. Zero means "none", and is no ID. */
export function idsIn(value: string, offset: number, to: Named, prefix = ''): IdMatch[] {
  // Older block markup escapes its slashes.
  const lead = [prefix, prefix.replaceAll('/', '\\/')].find((lead) => value.startsWith(lead));
  if (lead === undefined || !/^[\d\s,-]+$/.test(value.slice(lead.length)) || /\d-/.test(value)) return [];
  const isNegative = (index: number) => index > lead.length && value[index - 1] === '-';
  return [...value.matchAll(/(?<!\d)[1-9]\d{0,14}(?!\d)/g)]
    .filter(({ index }) => index >= lead.length && (to !== 'post' || !isNegative(index)))
    .map(({ index, 0: digits }) => ({ start: offset + index, end: offset + index + digits.length, to }));
}
