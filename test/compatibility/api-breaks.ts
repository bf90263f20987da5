import { isDeepStrictEqual } from 'node:util';
import {
  formsOf,
  type OpenApi,
  type Operation,
  routesOf,
  type Schema,
  valuesOf,
} from '../../scripts/references/openapi.ts';

const ROLES = [undefined, 'viewer', 'editor', 'admin'];
const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];

/** How a client that was written for `before` could fail with `after`. Additions are no such change. */
export function apiBreaks(before: OpenApi, after: OpenApi): string[] {
  const [requests, replies] = [new Schemas(before, after, 'request'), new Schemas(before, after, 'reply')];
  const routes = routesOf(after);
  return [...routesOf(before)].flatMap(([route, old]) => {
    const now = routes.get(route);
    if (!now) return `${route} is gone`;
    const breaks = requests.compare(`${route} parameters`, parametersOf(old), parametersOf(now));
    if (ROLES.indexOf(now['x-role']) > ROLES.indexOf(old['x-role'])) breaks.push(`${route} needs a higher role`);
    for (const [type, { schema = {} }] of Object.entries(old.requestBody?.content ?? {})) {
      const body = now.requestBody?.content[type];
      breaks.push(
        ...(body ? requests.compare(`${route} body`, schema, body.schema ?? {}) : [`${route} takes no ${type}`]),
      );
    }
    for (const [status, { content = {} }] of Object.entries(old.responses)) {
      for (const [type, { schema = {} }] of Object.entries(content)) {
        const [place, reply] = [`${route} ${status}`, now.responses[status]?.content?.[type]];
        breaks.push(...(reply ? replies.compare(place, schema, reply.schema ?? {}) : [`${place} is gone`]));
      }
    }
    return breaks;
  });
}

function parametersOf({ parameters = [] }: Operation): Schema {
  return {
    type: 'object',
    properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])),
    required: parameters.filter(({ required }) => required).map(({ name }) => name),
  };
}

/** A request must still be taken in every old form. A reply must still have every old field, and no new type. */
class Schemas {
  /** A shape may contain itself. */
  private readonly open = new Set<string>();

  constructor(
    private readonly before: OpenApi,
    private readonly after: OpenApi,
    private readonly side: 'request' | 'reply',
  ) {}

  compare(place: string, old: Schema, now: Schema): string[] {
    const { $ref } = old;
    if ($ref && this.open.has($ref)) return [];
    if ($ref) this.open.add($ref);
    const [olds, nows] = [formsOf(this.before, old), formsOf(this.after, now)];
    const breaks = olds.flatMap((form) => {
      const outcomes = nows
        .filter((other) => this.fits(form, other))
        .map((other) => this.compareForms(place, form, other));
      const [best] = outcomes.sort((a, b) => a.length - b.length);
      return best ?? (this.side === 'request' ? `${place} no longer takes ${form.type ?? 'any value'}` : []);
    });
    if ($ref) this.open.delete($ref);
    if (this.side === 'request') {
      const hasOtherDefault = 'default' in old && !isDeepStrictEqual(old.default, now.default);
      return hasOtherDefault ? [...breaks, `${place} has another default`] : breaks;
    }
    const strangers = nows.filter((form) => !olds.some((other) => this.fits(other, form)));
    return [...breaks, ...strangers.map(({ type }) => `${place} may now be ${type ?? 'any value'}`)];
  }

  private fits(old: Schema, now: Schema): boolean {
    const [narrow, wide] = this.side === 'request' ? [old.type, now.type] : [now.type, old.type];
    return wide === undefined || wide === narrow || (wide === 'number' && narrow === 'integer');
  }

  private compareForms(place: string, old: Schema, now: Schema): string[] {
    const [oldValues, values] = [valuesOf(old), valuesOf(now)];
    const breaks = (oldValues ?? []).flatMap((value) =>
      values?.includes(value) === false ? `${place} has lost ${value}` : [],
    );
    if (this.side === 'request' && ((values && !oldValues) || isNarrower(old, now))) breaks.push(`${place} takes less`);
    if (old.items) breaks.push(...this.compare(`${place}[]`, old.items, now.items ?? {}));
    if (typeof old.additionalProperties === 'object' && typeof now.additionalProperties === 'object')
      breaks.push(...this.compare(`${place}.*`, old.additionalProperties, now.additionalProperties));
    for (const [name, field] of Object.entries(old.properties ?? {})) {
      const kept = now.properties?.[name];
      breaks.push(...(kept ? this.compare(`${place}.${name}`, field, kept) : [`${place}.${name} is gone`]));
    }
    const [wasRequired, isRequired] = [old.required ?? [], now.required ?? []];
    if (this.side === 'request')
      return [
        ...breaks,
        ...isRequired.flatMap((name) => (wasRequired.includes(name) ? [] : `${place}.${name} is now required`)),
      ];
    const optional = wasRequired.filter((name) => now.properties?.[name] && !isRequired.includes(name));
    return [...breaks, ...optional.map((name) => `${place}.${name} may now be absent`)];
  }
}

/** Whether one pattern takes all that another does cannot be told here, so any new one counts, unless it only adds choices. */
function isNarrower(old: Schema, now: Schema): boolean {
  return (
    LOWER_BOUNDS.some((bound) => Number(now[bound]) > Number(old[bound] ?? -Infinity)) ||
    UPPER_BOUNDS.some((bound) => Number(now[bound]) < Number(old[bound] ?? Infinity)) ||
    (now.pattern !== undefined && now.pattern !== old.pattern && !addsChoices(String(old.pattern), String(now.pattern)))
  );
}

/** As from `^(a|b)$` to `^(a|b|c)$`. */
const addsChoices = (old: string, now: string): boolean =>
  [old, now].every((pattern) => pattern.endsWith(')$')) && now.startsWith(`${old.slice(0, -2)}|`);
