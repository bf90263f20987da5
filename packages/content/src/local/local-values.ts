import { sectionOf } from '../domains.ts';
import type { Exporter } from '../exporter.ts';
import { fits, fitsAny } from '../glob.ts';
import type { Item } from '../items/codec.ts';
import { VOLATILE_META } from '../items/meta.ts';
import type { Value } from '../php/serialized.ts';
import { Profiles } from '../profiles/profiles.ts';
import type { Project } from '../project-file.ts';
import type { ValueSelector } from '../references/rule-schemas.ts';
import { matchesPath } from '../references/rules.ts';
import type { Section } from '../sections.ts';
import { scanJsonDocument } from '../text/json-spans.ts';
import { escapeTokens } from '../text/tokens.ts';
import { maskText, unmaskText } from './block-mask.ts';
import { InitialValues } from './initial-values.ts';
import { type ChildKeys, mapValues, type NamedValue, valuesOf } from './item-values.ts';
import type { ValueClass, ValueClassifier } from './placeholders.ts';
import { containsSecret, looksLikeSecret } from './secret-shapes.ts';
import { mask, unmask } from './value-mask.ts';

const COMMENT_ADDRESSES = ['email', 'ip', 'agent'].map((field) => ({ field, item: 'comments' }));

type Terms = Record<string, (string | number)[]>;

/** Whether a reference is the item, or in the folder, that a rule names. */
function isMeant(pattern: string, reference: string): boolean {
  const plain = pattern.replace(/^wordpress\/|(\/attachment)?\.json$|\/$/g, '');
  return fits(plain, reference) || (!pattern.endsWith('.json') && fits(`${plain}/*`, reference));
}

/** Where a value is held: in one of an item's PHP values, or in a post's content that is JSON or blocks. */
type Holder = Pick<NamedValue, 'name' | 'rowKey'> & { place: keyof typeof PLACE_NAMES };

const contentOf = (item: Item | undefined): string => (Array.isArray(item?.content) ? item.content.join('\n') : '');

/** The very same item, unless it is a post and `change` alters its content. */
function mapContent({ kind, type }: Section, item: Item, change: (text: string, holder: Holder) => string): Item {
  const text = kind === 'post' ? contentOf(item) : '';
  const changed = text && change(text, { place: 'postContent', name: type });
  return changed === text ? item : { ...item, content: changed.split('\n') };
}

/** What each site keeps to itself. It is withheld from an export, and put back before a write. */
export class LocalValues {
  /** Patterns of the meta keys that are neither read nor written, by post type or taxonomy; `*` is for all. */
  readonly ignoredMeta: Record<string, string[]>;
  /** Those of them that no rule of the project names. */
  readonly #ownMeta: Record<string, string[]>;
  readonly #items: string[];
  readonly #fields: { field: string; item?: string | undefined }[];
  readonly #terms: string[];
  readonly #personal: ValueSelector[];
  readonly #initial: InitialValues;
  readonly #childKeys: ChildKeys;
  readonly #spots: (ValueSelector & { verdict: ValueClass })[];

  /** `counted` are the meta keys that the site has seen visits change. */
  constructor(project: Partial<Project>, counted: string[] = []) {
    const { ignore = [], local = [], secrets = [], notSecret = [], commentAddresses } = project;
    const profiles = Profiles.of(project).all;
    this.#terms = profiles.flatMap(({ siteTerms = [] }) => siteTerms);
    const children = profiles.flatMap(({ tables = [] }) => tables.flatMap((table) => table.children ?? []));
    this.#childKeys = new Map(children.map(({ name, key }) => [name, key]));
    this.#personal = profiles.flatMap(({ personal = [] }) => personal);
    this.#initial = new InitialValues(profiles);
    const cached = profiles.flatMap(({ caches }) => caches?.postMeta ?? []);
    this.#ownMeta = Object.assign(Object.create(null), { '*': [...VOLATILE_META, ...counted, ...cached] });
    const declared = profiles.map(({ siteMeta = {} }) => siteMeta);
    for (const [type, keys] of declared.flatMap((byType) => Object.entries(byType)))
      this.#ownMeta[type] = [...(this.#ownMeta[type] ?? []), ...keys];
    const ruledOut = ignore.flatMap(({ meta }) => meta ?? []);
    this.ignoredMeta = { ...this.#ownMeta, '*': [...(this.#ownMeta['*'] ?? []), ...ruledOut] };
    this.#items = ignore.flatMap(({ item, field }) => (item && !field ? item : []));
    this.#fields = [
      ...ignore.flatMap(({ item, field }) => (field ? { item, field } : [])),
      ...(commentAddresses ? [] : COMMENT_ADDRESSES),
    ];
    this.#spots = [
      ...[...secrets, ...profiles.flatMap((profile) => profile.secrets ?? [])].map((spot) => ({
        ...spot,
        verdict: { secret: spot.name },
      })),
      ...[...local, ...profiles.flatMap((profile) => profile.local ?? [])].map((spot) => ({
        ...spot,
        verdict: 'local' as const,
      })),
      ...notSecret.map((spot) => ({ ...spot, verdict: 'travels' as const })),
    ];
  }

  ignores(reference: string): boolean {
    return this.#items.some((pattern) => isMeant(pattern, reference));
  }

  /** A stored item without the meta that is now known to be each site's own. The very same item if it has none. */
  withoutOwnMeta(reference: string, stored: Item): Item {
    const section = sectionOf(reference) as Section;
    return mapValues(section, reference, stored, (held) =>
      this.#isIgnored(section, held, this.#ownMeta) ? undefined : held.value,
    );
  }

  /** The item with the initial values that Git has of it, if Git has it. */
  withInitialOf(reference: string, item: Item, committed?: (reference: string) => Item | undefined): Item {
    return this.#initial.takenFrom(sectionOf(reference) as Section, item, () => committed?.(reference), true);
  }

  /** The item as Git may have it. It is the very same item where nothing stays behind. */
  withhold(reference: string, whole: Item, exporter?: Exporter): Item {
    const section = sectionOf(reference) as Section;
    const masked = (held: NamedValue) =>
      this.#isIgnored(section, held) ? undefined : mask(held.value, this.#judgeOf(held, exporter));
    let item = mapValues(section, reference, whole, masked, this.#childKeys);
    item = mapContent(section, item, (text, holder) => maskText(text, this.#judgeOf(holder, exporter), []));
    for (const field of this.#fieldsOf(reference)) if (item[field]) item = { ...item, [field]: undefined };
    if (this.#liveTermsOf(item).length === 0) return item;
    const travelling = ([taxonomy, links]: [string, Terms[string]]) => [
      taxonomy,
      links.filter((link) => !this.#isLive(link)),
    ];
    return { ...item, terms: Object.fromEntries(Object.entries(item.terms as Terms).map(travelling)) };
  }

  /** The branch's item, with what stays on the site taken from `live`, the whole item that the site has now. */
  restore(
    reference: string,
    stored: Item,
    live: Item | undefined,
    secretOf: (name: string) => string | undefined,
  ): Item {
    const section = sectionOf(reference) as Section;
    const present = new Map(
      (live ? valuesOf(section, reference, live, this.#childKeys) : []).map((held) => [held.id, held]),
    );
    const textOfSecret = (name: string) => {
      const text = secretOf(name);
      return text === undefined ? undefined : escapeTokens(text);
    };
    const restored = (held: NamedValue, value: Value | undefined) =>
      this.#isIgnored(section, held)
        ? undefined
        : unmask(value, present.get(held.id)?.value, { judge: this.#judgeOf(held), secretOf: textOfSecret });

    const withContent = mapContent(section, stored, (text, holder) =>
      unmaskText(text, contentOf(live), { judge: this.#judgeOf(holder), secretOf: textOfSecret }, []),
    );
    const item = {
      ...mapValues(section, reference, withContent, (held) => restored(held, held.value), this.#childKeys),
    };
    for (const held of live?.meta ? present.values() : []) {
      const value = Object.hasOwn(stored.meta ?? {}, held.name) ? undefined : restored(held, undefined);
      if (value !== undefined) item.meta = { ...(item.meta ?? {}), [held.name]: value };
    }
    for (const field of this.#fieldsOf(reference)) item[field] = live?.[field];
    for (const [taxonomy, link] of live ? this.#liveTermsOf(live) : []) {
      const terms = (item.terms ?? {}) as Terms;
      item.terms = { ...terms, [taxonomy]: [...(terms[taxonomy] ?? []), link] };
    }
    return this.#initial.takenFrom(section, item, () => live);
  }

  #fieldsOf(reference: string): string[] {
    return this.#fields.filter(({ item }) => !item || isMeant(item, reference)).map(({ field }) => field);
  }

  #isLive(link: string | number): boolean {
    return fitsAny(this.#terms, String(link));
  }

  #liveTermsOf(item: Item): [taxonomy: string, link: string | number][] {
    return Object.entries((item.terms ?? {}) as Terms).flatMap(([taxonomy, links]) =>
      links.filter((link) => this.#isLive(link)).map((link): [string, string | number] => [taxonomy, link]),
    );
  }

  #isIgnored({ type }: Section, { place, name }: NamedValue, byType = this.ignoredMeta): boolean {
    const ofType = Object.hasOwn(byType, type) ? byType[type] : undefined;
    return place.endsWith('Meta') && (fitsAny(byType['*'] ?? [], name) || fitsAny(ofType ?? [], name));
  }

  #judgeOf({ place, name, rowKey }: Holder, exporter?: Exporter): ValueClassifier {
    const spots = this.#spots.filter((spot) => spot[place] !== undefined && fits(spot[place], name));
    const isPersonal = this.#personal.some((one) => one[place] !== undefined && fits(one[place], name));
    return (path, value) => {
      const spot = spots.find((spot) => matchesPath(spot, path) && !spot.except?.includes(path.at(-1) ?? ''));
      if (spot || typeof value !== 'string') return spot?.verdict;
      const where = () => `${PLACE_NAMES[place]} ${[name, ...(rowKey ? [rowKey] : []), ...path].join('.')}`;
      if (isPersonal && value !== '') {
        const message = `${PLACE_NAMES[place]} ${name} names people, and travels. To keep the item out of Git, name it under "ignore" in galley.json.`;
        exporter?.notice('personal_data', message);
      }
      if (looksLikeSecret(path.at(-1) ?? rowKey ?? name, value)) {
        const wayOut = 'Name it under "secrets" or "notSecret" in galley.json.';
        exporter?.notice('secret_held_back', `${where()} looks like a secret, and stays on this site. ${wayOut}`);
        return { secret: null };
      }
      if (exporter && containsSecret(value) && !scanJsonDocument(value)) {
        exporter.notice('secret_in_text', `${where()} has what looks like a secret amid other text, and it travels.`);
      }
      return undefined;
    };
  }
}

const PLACE_NAMES = {
  postMeta: 'The meta key',
  termMeta: 'The meta key',
  commentMeta: 'The meta key',
  option: 'The option',
  themeMod: 'The theme setting',
  widget: 'The widget',
  column: 'The column',
  postContent: 'The content',
};
