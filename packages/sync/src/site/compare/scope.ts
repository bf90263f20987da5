import {
  builtInOptions,
  customOptionSection,
  type Domain,
  domainOf,
  firstReleaseOptions,
  fitsAny,
  keySegment,
  PROJECT_PATH,
  type Project,
  pathOf,
  type Section,
  sectionOf,
  typeOf,
} from '@galley/content';
import { cli, combine, guidance } from '@galley/errors';
import type { ListedObject } from '@galley/wordpress';
import type { Snapshot } from '../../branch/snapshot.ts';
import type { Warnings } from '../../messages/warnings.ts';
import { hasFeature, isAvailable, unusableTables } from '../connection/availability.ts';
import { type Connection, missingTypeError } from '../connection/connection.ts';
import { warnOfSetUp } from '../connection/set-up-warnings.ts';
import { definitionsOn } from './defined-types.ts';
import type { ItemLookup } from './item-lookup.ts';

/** Which items a site has a say in. One that it cannot hold is skipped, so its absence is never a deletion. */
export class Scope {
  /** The symbolic links and submodules that stand in the place of items. */
  readonly obstacles = new Set<string>();
  readonly #checked = new Set<string>();

  constructor(
    private readonly connection: Connection,
    private readonly snapshot: Snapshot,
    private readonly project: Project,
    private readonly lookup: ItemLookup,
    private readonly warnings: Warnings,
  ) {
    const { site, lacking, sections, info } = connection;
    warnOfSetUp(warnings, site, connection);
    for (const path of snapshot.irregular)
      warnings.add('not_a_file', 'It is a symbolic link or a submodule, so what it stands for is skipped.', path);
    for (const domain of lacking) {
      if (domain.group === 'discovered') throw missingTypeError(site, domain.sections[0] as Section, domain.id);
      this.#warnIfLacking(domain);
    }
    for (const field of project.unknown ?? [])
      warnings.add('unknown_rule', `${PROJECT_PATH} has the field "${field}", which Galley does not know.`);
    for (const pattern of project.options ?? []) {
      const allowance = `option:${pattern}`;
      const isOff = !sections.has(customOptionSection);
      if (!isOff && fitsAny(info.allowances, allowance)) continue;
      const until = guidance({
        advice: isOff ? 'you turn on the domain custom_options' : 'you allow it',
        hint: isOff
          ? cli`you run ${{ action: 'enable_domains', site: site.name, domains: ['custom_options'] }}`
          : cli`you run ${{ action: 'allow', site: site.name, allowance }}`,
      });
      warnings.add(
        'option_not_allowed',
        combine`${PROJECT_PATH} names the option ${pattern}, which ${site.name} skips until ${until}.`,
      );
    }
  }

  covers(reference: string): boolean {
    const { sections, local, site } = this.connection;
    const section = sectionOf(reference);
    if (!section || local.ignores(reference)) return false;
    if (!sections.has(section)) {
      const filed = domainOf(reference);
      const domain = filed && (this.connection.profiles.domain(filed.id) ?? filed);
      if (domain?.group === 'plugins') this.#warnIfLacking(domain);
      if (domain && section.kind === 'table') this.#warnIfTableIsMissing(domain, section);
      return false;
    }
    const obstacle = this.snapshot.obstacleTo(reference);
    if (obstacle) return !this.obstacles.add(obstacle);
    const object = this.lookup.objects.get(reference);
    if (section.options) return !Object.hasOwn(site.values ?? {}, typeOf(section, reference));
    if (section.owned) return this.#coversOwner(reference, section, object);
    if (!['option', 'mod', 'sidebar', 'user'].includes(section.kind)) return true;
    const item = this.snapshot.itemIfValid(reference);
    const headings = [object, item && section.headingOf(item)].filter((heading) => heading !== undefined);
    if (section.kind === 'mod') return this.#coversMod(reference, section);
    return headings.every(({ slug }) => this.#coversName(reference, section, slug));
  }

  #warnIfLacking(domain: Domain): void {
    const { site, info } = this.connection;
    if (this.#checked.has(domain.id)) return;
    this.#checked.add(domain.id);
    if (isAvailable(domain, info) || definitionsOn(this.snapshot, this.connection).has(domain.id)) return;
    const what = domain.plugin ? `${domain.plugin.label}'s ${domain.label.toLowerCase()}` : domain.label.toLowerCase();
    this.warnings.add('domain_skipped', `${site.name} has no place for ${what}, so it skips ${domain.id}.`);
  }

  /** Some plugins make their tables only in a wizard. A repository's profiles are warned of with the site's set-up. */
  #warnIfTableIsMissing({ id, plugin }: Domain, section: Section): void {
    const { site, domains, profiles } = this.connection;
    if (this.#checked.has(section.folder)) return;
    this.#checked.add(section.folder);
    if (!plugin || !domains.some((enabled) => enabled.id === id) || !hasFeature(this.connection, 'profiles')) return;
    const isOptional = plugin.optionalTables?.some(({ table }) => table === section.type);
    if (isOptional || profiles.ofBranch.some((profile) => profile.id === plugin.id)) return;
    for (const table of unusableTables(section, this.connection).missing) {
      const message = `${site.name} lacks the table ${table} of ${plugin.label}, so it skips those rows.`;
      this.warnings.add('table_missing', `${message} Finish the plugin's set-up there, or update it.`);
    }
  }

  #coversOwner(reference: string, section: Section, object: ListedObject | undefined): boolean {
    const item = object ? undefined : this.snapshot.itemIfValid(reference);
    const owner = object?.owner ? this.lookup.nameOf(...object.owner) : item && section.headingOf(item).owner;
    if (owner === undefined) return true;
    return this.connection.sections.has(sectionOf(owner) as Section) && !this.connection.local.ignores(owner);
  }

  #coversMod(reference: string, { folder }: Section): boolean {
    const { site, info } = this.connection;
    if (reference.startsWith(`${folder}/${keySegment(info.theme)}/`)) return true;
    return this.#skip(reference, 'other_theme', `${site.name} runs ${info.theme}, so it skips other themes' settings.`);
  }

  #coversName(reference: string, section: Section, name: string): boolean {
    const { site, info } = this.connection;
    if (section.kind === 'user') return name.toLowerCase() !== info.login.toLowerCase();
    if (section.kind === 'sidebar') {
      const message = `The theme of ${site.name} has no widget area ${name}, so the site skips it.`;
      return info.sidebars.includes(name) || this.#skip(reference, 'no_widget_area', message);
    }
    if (Object.hasOwn(site.values ?? {}, name)) return false;
    // An option keeps the file that it had before a profile named it.
    const isCustom = fitsAny(this.project.options ?? [], name) && !fitsAny(firstReleaseOptions, name);
    const isAllowed = fitsAny(info.allowances, `option:${name}`);
    if (section === customOptionSection) return isCustom && isAllowed;
    if (fitsAny(section.names ?? [], name)) return !isCustom;
    if (fitsAny(this.connection.profiles.furtherOptionsOf(section), name))
      return isAllowed && !isCustom && !fitsAny(builtInOptions, name);
    const message = `The option ${name} does not belong in wordpress/${section.folder}/, and is skipped.`;
    return this.#skip(reference, 'option_not_allowed', message);
  }

  #skip(reference: string, code: string, message: string): false {
    if (this.snapshot.items.has(reference)) this.warnings.add(code, message, pathOf(reference));
    return false;
  }
}
