import {
  groupBy,
  type Item,
  type Meaning,
  meaningsOf,
  type NamedThings,
  pathOf,
  type ReferenceRules,
  type RulesFragment,
  type Suspect,
  SuspectFinder,
} from '@galley/content';
import { guidance } from '@galley/errors';
import type { Warnings } from '../../messages/warnings.ts';
import { counted, listOf } from '../../messages/wording.ts';
import type { Connection } from '../connection/connection.ts';
import { type ItemState, isUncommitted } from './item-state.ts';
import { describeMeaning, namedThings } from './named-things.ts';

/** Of one key in one item. A gallery's first pictures tell what the rest are. */
const NUMBERS_ASKED = 20;
const NUMBERS_SHOWN = 3;
const KEYS_SHOWN = 15;

/** One number that may be an ID, and what on a site fits its key's name. */
export interface Sighting {
  reference: string;
  suspect: Suspect;
  id: number;
  meanings: Meaning[];
}

const PLACE_NAMES: Record<Suspect['place'], string> = {
  postMeta: 'meta key',
  termMeta: 'term meta key',
  commentMeta: 'comment meta key',
  option: 'option',
  themeMod: 'theme setting',
  widget: 'widget',
  column: 'column',
  block: 'block',
  shortcode: 'shortcode',
  postContent: 'content of the type',
  query: 'link parameter',
  text: 'text',
};

/** Numbers that no rule translates and that may be IDs, over many items. Status, commit, apply and discover share it. */
export class PossibleIds {
  readonly #finder: SuspectFinder;
  readonly #byItem = new Map<string, Suspect[]>();

  constructor(
    private readonly connection: Connection,
    rules: ReferenceRules,
  ) {
    const { postTypes, taxonomies } = connection.info;
    const types = [...postTypes, ...taxonomies].filter(({ builtIn }) => !builtIn).map(({ name }) => name);
    this.#finder = new SuspectFinder(rules, types);
  }

  note(reference: string, item: Item, withNameless: boolean | 'all' = false): void {
    const suspects = this.#finder.in(reference, item, withNameless);
    if (suspects.length > 0) this.#byItem.set(reference, suspects);
    else this.#byItem.delete(reference);
  }

  /** One request, or none if nothing is suspect. It also asks about `further` numbers. */
  async lookUp(further: number[] = []): Promise<{ sightings: Sighting[]; things: NamedThings }> {
    const asked = [...this.#byItem].flatMap(([reference, suspects]) =>
      suspects.flatMap((suspect) => suspect.numbers.slice(0, NUMBERS_ASKED).map((id) => ({ reference, suspect, id }))),
    );
    const things = await namedThings(this.connection, [...further, ...asked.map(({ id }) => id)]);
    return { things, sightings: asked.map((one) => ({ ...one, meanings: meaningsOf(one.suspect, one.id, things) })) };
  }

  /** Warns of the numbers in a site's own edits that name there what their keys suggest. */
  async warnAtSource(warnings: Warnings, items: ReadonlyMap<string, ItemState>): Promise<void> {
    for (const reference of this.#byItem.keys()) {
      const item = items.get(reference);
      if (!item || !isUncommitted(item)) this.#byItem.delete(reference);
    }
    const likely = (await this.lookUp()).sightings.filter(isLikely);
    warnOfSightings(warnings, this.connection.site.name, likely, ({ meanings: [first] }) =>
      first ? describeMeaning(first) : "may be a plugin's own number",
    );
  }
}

/** What a shortcode or a block shows by its `id` may be kept anywhere, so that counts whatever the number names. */
export const isLikely = ({ suspect, meanings }: Sighting): boolean =>
  meanings.length > 0 || Boolean(suspect.reading?.isEmbedded);

/** Those that one rule would cover. */
export const byRule = (sightings: Sighting[]): Sighting[][] => [
  ...groupBy(sightings, ({ suspect }) => JSON.stringify(suspect.rule)).values(),
];

/** What the numbers of one rule name, the most frequent first. */
export function entitiesOf(sightings: Sighting[]): Meaning['to'][] {
  const votes = sightings.flatMap(({ meanings }) => [...new Set(meanings.map(({ to }) => to))]);
  return [...groupBy(votes, (to) => to)].sort(([, a], [, b]) => b.length - a.length).map(([to]) => to);
}

export function keyOf({ place, rule }: Suspect): string {
  const path = [rule.path, rule.innerPath].filter(Boolean).join('.');
  return `${path ? `${path} in ` : ''}the ${PLACE_NAMES[place]} ${rule[place]}`;
}

/** What a key's name alone says that its numbers name. */
export function entityByName({ reading }: Suspect): Meaning['to'] {
  if (reading?.expected === 'menu' || reading?.expected === 'term') return 'term';
  return reading?.expected === 'user' ? 'user' : 'post';
}

function cureFor(group: Sighting[]): { cure: string; rule?: RulesFragment } {
  const { suspect } = group[0] as Sighting;
  const [to = entityByName(suspect)] = entitiesOf(group);
  const reference = { ...suspect.rule, to };
  const printed = JSON.stringify(reference);
  return to.startsWith('table:')
    ? { cure: `a profile has to carry that table, with the reference ${printed}` }
    : { cure: `add ${printed} to "references" in galley.json`, rule: { references: [reference] } };
}

/** One warning for each rule that is wanting, and one for all that are left over. `describe` follows the number. */
export function warnOfSightings(
  warnings: Warnings,
  site: string,
  sightings: Sighting[],
  describe: (sighting: Sighting) => string,
): void {
  const groups = byRule(sightings);
  for (const group of groups.slice(0, KEYS_SHOWN)) {
    const numbers = [...groupBy(group, ({ id }) => id).values()].map(([first]) => first as Sighting);
    const named = listOf(
      numbers.map((one) => `${one.id} ${describe(one)}`),
      NUMBERS_SHOWN,
    );
    const key = keyOf((group[0] as Sighting).suspect);
    const { cure, rule } = cureFor(group);
    const message = `What looks like an ID is not translated: ${key}. On ${site}, ${named}. If it is an ID, ${cure}.`;
    for (const { reference } of group) warnings.add('possible_id', message, pathOf(reference), rule);
  }
  const rest = groups.slice(KEYS_SHOWN);
  const keys = listOf(
    rest.map(([first]) => keyOf((first as Sighting).suspect)),
    KEYS_SHOWN,
  );
  const summary = `The same goes for ${counted(rest.length, 'further key')}: ${keys}.`;
  const text = guidance({
    advice: `${summary} The settings of the site that they come from lead to their rules.`,
    hint: `${summary} \`galley discover\` on the site that they come from gives their rules.`,
  });
  for (const { reference } of rest.flat()) warnings.add('possible_id', text, pathOf(reference));
}
