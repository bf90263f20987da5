import { createHash } from 'node:crypto';
import { GalleyError } from '@galley/errors';
import { builtInDomains, type Domain, domainById, hasDomain, pluginDomain, withProfileOf } from '../domains.ts';
import { fitsAny } from '../glob.ts';
import type { Item } from '../items/codec.ts';
import type { Project } from '../project-file.ts';
import { coreReferences } from '../references/core.ts';
import type { ReferenceRule } from '../references/rules.ts';
import type { Section } from '../sections.ts';
import { builtInProfiles } from './built-in.ts';
import type { Caches, Profile, Table } from './profile.ts';
import { PROFILES_FOLDER, tablesIn } from './profile-file.ts';

const digestOf = (value: unknown): string => createHash('sha1').update(JSON.stringify(value)).digest('hex').slice(0, 4);

/** Lists are joined, with the second's entries first. Elsewhere the second wins. */
function join<T>(first: T, second: T): T {
  if (Array.isArray(first) && Array.isArray(second)) return [...new Set([...second, ...first])] as T;
  if (typeof first !== 'object' || typeof second !== 'object') return second ?? first;
  const [one, other] = [first, second] as Record<string, unknown>[] as [Item, Item];
  return Object.fromEntries(Object.keys({ ...one, ...other }).map((key) => [key, join(one[key], other[key])])) as T;
}

export const cachesOf = (profiles: Profile[]): Caches =>
  profiles.reduce<Caches>((all, { caches = {} }) => join(all, caches), {});

/** Galley's own profiles, and those of one branch. A branch's profile with a built-in one's ID adds to it. */
export class Profiles {
  static readonly #byProject = new WeakMap<Profile[], Profiles>();
  static readonly builtIn = new Profiles([]);

  readonly all: Profile[];
  /** Every domain but those of custom post types and taxonomies. */
  readonly domains: Domain[];
  /** Those of WordPress and of all profiles. */
  readonly references: ReferenceRule[];
  readonly tables = new Map<string, { table: Table; section: Section; domain: Domain }>();
  /** Of the built-in profiles, a hyphen, and of the branch's. */
  readonly digest: string;

  private constructor(readonly ofBranch: Profile[]) {
    // A table keeps the files that it had before Galley came to know it.
    const claimed = new Set(ofBranch.flatMap(({ tables = [] }) => tables.flatMap(tablesIn)));
    const yielding = (profile: Profile) =>
      profile.tables ? { ...profile, tables: profile.tables.filter(({ name }) => !claimed.has(name)) } : profile;
    const byId = new Map(builtInProfiles.map((profile) => [profile.id, yielding(profile)]));
    for (const profile of ofBranch) byId.set(profile.id, join(byId.get(profile.id) as Profile, profile));
    this.all = [...byId.values()];
    const ofPlugins = this.all.filter(hasDomain).map(pluginDomain);
    this.domains = [...builtInDomains.filter(({ group }) => group !== 'plugins'), ...ofPlugins];
    for (const domain of ofPlugins) {
      for (const table of domain.plugin?.tables ?? []) {
        const section = domain.sections.find(({ kind, type }) => kind === 'table' && type === table.name) as Section;
        if (!this.tables.has(table.name)) this.tables.set(table.name, { table, section, domain });
      }
    }
    const rules = this.all.flatMap(({ references = [] }) => references);
    this.references = [
      ...coreReferences,
      ...[...this.tables.values()].flatMap(({ table: { name, belongsTo } }): ReferenceRule | [] =>
        belongsTo ? { column: `${name}.${belongsTo.column}`, to: `table:${belongsTo.table}` } : [],
      ),
      ...rules.map(({ pattern, ...rule }) => (pattern ? { ...rule, pattern: new RegExp(pattern, 'g') } : rule)),
    ];
    this.digest = `${digestOf(builtInProfiles)}-${digestOf(ofBranch)}`;
    for (const profile of ofBranch) this.#check(profile);
  }

  static of({ profiles }: Pick<Project, 'profiles'>): Profiles {
    if (!profiles) return Profiles.builtIn;
    const known = Profiles.#byProject.get(profiles) ?? new Profiles(profiles);
    Profiles.#byProject.set(profiles, known);
    return known;
  }

  #check({ id, tables = [], references = [] }: Profile): void {
    const others = this.all.flatMap((other) => (other.id === id ? [] : (other.tables ?? []).flatMap(tablesIn)));
    const shared = tables.flatMap(tablesIn).find((name) => others.includes(name));
    const named = [
      ...references.map(({ to }) => to),
      ...tables.flatMap(({ belongsTo }) => (belongsTo ? `table:${belongsTo.table}` : [])),
    ];
    const unknown = named.find((to) => to.startsWith('table:') && !this.tables.has(to.slice('table:'.length)));
    if (!shared && !unknown) return;
    const fault = shared
      ? `declares the table ${shared}, as another profile does`
      : `refers to ${unknown}, which no profile has under "tables"`;
    const hint = 'Correct the file in Git, then pull again.';
    throw new GalleyError({ code: 'invalid_profile', message: `${PROFILES_FOLDER}${id}.json ${fault}.`, hint });
  }

  /** Undefined for a type that holds records, and for a plugin that has no profile here. */
  domain(id: string): Domain | undefined {
    if (id.startsWith('plugin_')) return this.domains.find((domain) => domain.id === id);
    const domain = domainById(id);
    const [section] = domain?.sections ?? [];
    if (!domain || !section || !id.startsWith('custom_') || section.kind === 'option') return domain;
    return this.holdsRecords(section.type) ? undefined : withProfileOf(domain, this.all);
  }

  /** Whether a type holds a live site's own records, which are never content. */
  holdsRecords(type: string): boolean {
    return this.all.some(({ records = [] }) => fitsAny(records, type));
  }

  /** Whether an ID would be the domain of such a type. */
  namesRecords(id: string): boolean {
    const [, type] = /^custom_(?:post_type|taxonomy)_(.+)$/.exec(id) ?? [];
    return type !== undefined && this.holdsRecords(type);
  }

  /** Whether a template is one that a plugin left behind during a visit. With no theme, WordPress never uses it. */
  isStrayTemplate({ slug, theme }: { slug: string; theme?: string | undefined }): boolean {
    return !theme && this.all.some(({ strayTemplates = [] }) => fitsAny(strayTemplates, slug));
  }

  isEdited(type: string): boolean {
    return this.all.some(({ editedTypes = [] }) => fitsAny(editedTypes, type));
  }

  /** Names and patterns of the options that the branch's profiles put in a section. A site has to allow each. */
  furtherOptionsOf({ kind, folder }: Section): string[] {
    return this.ofBranch.flatMap(({ id, options = [] }) =>
      kind === 'option' && folder === `plugins/${id}` ? options : [],
    );
  }

  runsPhp(type: string, { meta = {} }: Item): boolean {
    const isOn = (value: unknown) => Boolean(value) && value !== '0';
    const rules = this.all.flatMap(({ code = [] }) => code);
    const has = (keys: string, texts: string[]) =>
      Object.entries(meta as Item).some(
        ([key, value]) => fitsAny([keys], key) && texts.some((text) => JSON.stringify(value).includes(text)),
      );
    return rules.some((rule) =>
      'postMeta' in rule
        ? has(rule.postMeta, rule.containing)
        : rule.postType === type && (!rule.flag || isOn((meta as Item)[rule.flag])),
    );
  }
}
