export type Entity = 'post' | 'term' | 'user' | 'comment';

/** An ID in a text. */
export interface Sighting {
  start: number;
  end: number;
  to: Entity;
}

export interface Target {
  /** A function decides from the block's other attributes. */
  to: Entity | ((attributes: Record<string, string>) => Entity | undefined);
  /**
   * Dotted keys into the value: `*` is any key, `**` any number of keys. At its end is an integer, or a string with one
   * ID or a comma list of them.
   */
  path?: string | undefined;
  /** Text before the ID, as in `attachment_7`. */
  prefix?: string | undefined;
}

export const PLACES = ['block', 'shortcode', 'postMeta', 'termMeta', 'option', 'postContent'] as const;
export type Place = (typeof PLACES)[number];

/** Says where an ID sits and what it names. For a shortcode, `path` is the attribute; the block `*` is every block. */
export type ReferenceRule = Target & Partial<Record<Place, string | undefined>>;

export class Rules {
  readonly #targets = new Map<string, Target[]>();

  constructor(rules: readonly ReferenceRule[]) {
    for (const rule of rules) {
      for (const place of PLACES) {
        const name = rule[place];
        if (name !== undefined) this.#targets.set(`${place} ${name}`, [...this.at(place, name), rule]);
      }
    }
  }

  at(place: Place, name: string): Target[] {
    return this.#targets.get(`${place} ${name}`) ?? [];
  }
}

export function leadsTo(target: Target, path: readonly string[]): boolean {
  return matches(target.path ? target.path.split('.') : [], path);
}

function matches(pattern: readonly string[], path: readonly string[]): boolean {
  let reached = [0];
  for (const part of pattern) {
    const first = reached[0];
    if (first === undefined) return false;
    reached =
      part === '**'
        ? Array.from({ length: path.length - first + 1 }, (_, offset) => first + offset)
        : reached.filter((at) => at < path.length && (part === '*' || part === path[at])).map((at) => at + 1);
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
