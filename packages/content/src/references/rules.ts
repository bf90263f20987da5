import { fits } from '../glob.ts';

export type Entity = 'post' | 'term' | 'user' | 'comment';

/** An ID in a text. */
export interface Sighting {
  start: number;
  end: number;
  to: Entity;
}

export interface Target {
  /** A function decides from the values beside the ID. */
  to: Entity | ((siblings: Record<string, string>) => Entity | undefined);
  /**
   * Dotted keys into the value: `*` is any text in one key, `**` any number of keys. At its end is an integer, or a
   * string with one ID or a comma list of them.
   */
  path?: string | undefined;
  /** Text before the ID, as in `attachment_7`. */
  prefix?: string | undefined;
  /** For IDs amid other text: a global pattern that ends with the ID as its first group. */
  pattern?: RegExp | undefined;
  /** Whether the ID is the last key of the path, and not the value there. */
  key?: boolean | undefined;
  /** Patterns that the values beside the ID must fit. */
  when?: Record<string, string> | undefined;
}

/** Where in a value something is, and what stands beside it. */
export interface Position {
  path: readonly string[];
  siblings?: (() => Record<string, string>) | undefined;
  isKey?: boolean | undefined;
}

/** Places that hold a PHP value. */
export const VALUE_PLACES = ['postMeta', 'termMeta', 'commentMeta', 'option', 'themeMod', 'widget'] as const;
export type ValuePlace = (typeof VALUE_PLACES)[number];

export const PLACES = [...VALUE_PLACES, 'block', 'shortcode', 'postContent'] as const;
export type Place = (typeof PLACES)[number];

/** Says where an ID sits and what it names. For a shortcode, `path` is the attribute. In a name, `*` is any text. */
export type ReferenceRule = Target & Partial<Record<Place, string | undefined>>;

export class Rules {
  readonly #targets = new Map<string, Target[]>();

  constructor(private readonly rules: readonly ReferenceRule[]) {}

  at(place: Place, name: string): Target[] {
    const known = this.#targets.get(`${place} ${name}`);
    if (known) return known;
    const found = this.rules.filter((rule) => rule[place] !== undefined && fits(rule[place], name));
    if (this.#targets.size < 10_000) this.#targets.set(`${place} ${name}`, found);
    return found;
  }
}

export function leadsTo(target: Pick<Target, 'path'>, path: readonly string[]): boolean {
  return matches(target.path ? target.path.split('.') : [], path);
}

/** The IDs that the first target for this position finds in `value`. Undefined if there is no such target. */
export function declaredIds(value: string, offset: number, targets: Target[], at: Position): Sighting[] | undefined {
  for (const target of targets) {
    if (Boolean(target.key) !== Boolean(at.isKey) || !leadsTo(target, at.path)) continue;
    const { to, when, pattern, prefix } = target;
    const siblings = when || typeof to === 'function' ? (at.siblings?.() ?? {}) : {};
    const holds = ([name, wanted]: [string, string]) =>
      Object.hasOwn(siblings, name) && fits(wanted, siblings[name] as string);
    const entity = typeof to === 'function' ? to(siblings) : to;
    if (!entity || !Object.entries(when ?? {}).every(holds)) continue;
    const ids = pattern ? idsMatching(value, offset, entity, pattern) : idsIn(value, offset, entity, prefix);
    if (ids.length > 0 || !(pattern || prefix)) return ids;
  }
  return undefined;
}

export function idsMatching(value: string, offset: number, to: Entity, pattern: RegExp): Sighting[] {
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
export function idsIn(value: string, offset: number, to: Entity, prefix = ''): Sighting[] {
  // Older block markup escapes its slashes.
  const lead = [prefix, prefix.replaceAll('/', '\\/')].find((lead) => value.startsWith(lead));
  if (lead === undefined || !/^[\d\s,-]+$/.test(value.slice(lead.length)) || /\d-/.test(value)) return [];
  return [...value.matchAll(/(?<!\d)[1-9]\d{0,14}(?!\d)/g)]
    .filter(({ index }) => index >= lead.length && (to !== 'post' || value[index - 1] !== '-'))
    .map(({ index, 0: digits }) => ({ start: offset + index, end: offset + index + digits.length, to }));
}

/** Whether a field's name suggests that it holds an ID. */
export function soundsLikeId(name: string): boolean {
  const word = name.split(/[_\-\s]|(?=[A-Z][a-z])|(?<=[a-z])(?=I[Dd])/).at(-1) ?? '';
  return /^(id|ref|cat|categor(y|ie)|term|tag|image|thumbnail|attachment|gallery|related|parent|author)s?$/i.test(word);
}
