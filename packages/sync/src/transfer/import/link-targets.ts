import {
  attachmentSection,
  commentSection,
  type Entity,
  entityOf,
  type NaturalKey,
  type Section,
  sectionOf,
} from '@galley/content';
import { combine, type Guidance } from '@galley/errors';
import { foldName, isUrl, type Link, pathInUrl, quoted, slugOf } from '@galley/transfer';
import type { BranchSites } from '../branch-sites.ts';
import { NameIndex } from './catalog.ts';
import type { ImportJob } from './job.ts';
import { type StagedEntry, stage } from './staged.ts';

export const referenceOf = (target: Target | undefined): string | undefined =>
  typeof target === 'object' ? target.reference : target;

/** An entry of this import, or the reference of an item that is here already, or a login. */
export type Target = StagedEntry | string;

type ItemLink = Extract<Link, { to: 'item' }>;

const nounOf = ({ type }: Section): string => ({ post_tag: 'tag', attachment: 'file', nav_menu: 'menu' })[type] ?? type;

/** What the IDs and the links in a source lead to. */
export class LinkTargets {
  /** Entries that the source only mentions. */
  readonly implied: StagedEntry[] = [];
  /** Why a link leads nowhere, by its number. */
  readonly lost = new Map<number, string | Guidance>();
  readonly #targets = new Map<number, Target>();
  readonly #numbered = new Map<string, StagedEntry>();
  readonly #own = new NameIndex<StagedEntry>();

  constructor(
    private readonly job: ImportJob,
    entries: Iterable<StagedEntry>,
  ) {
    for (const staged of entries) this.#register(staged);
  }

  #register(staged: StagedEntry): void {
    const { section, number, oldId, heading } = staged;
    const key = `${entityOf(section)} ${number}`;
    if (section === commentSection) this.#numbered.set(`${key} on ${staged.owner?.id}`, staged);
    if (number !== undefined && !this.#numbered.has(key)) this.#numbered.set(key, staged);
    this.#own.add(section, staged, heading);
    this.#own.addAs(section, 'id', oldId ?? (section === attachmentSection ? staged.id : ''), staged);
  }

  /** An ID may also name what an earlier file of the same source brought. */
  of(entity: Entity, number: number): Target | undefined {
    const { provenance, source, facts, readContext, options } = this.job;
    if (readContext.links.at(number)) return this.#targets.get(number);
    if (entity === 'user') {
      const login = facts.users?.get(number);
      return login && (new Map(Object.entries(options.authors ?? {})).get(login) ?? login);
    }
    const own = this.#numbered.get(`${entity} ${number}`);
    if (own || facts.matching === 'slug') return own;
    const sections = [...(provenance.sources.get(source) ?? [])].filter((section) => entityOf(section) === entity);
    return sections.flatMap((section) => provenance.find(source, section, String(number)))[0]?.reference;
  }

  parentOf(target: Target): Target | undefined {
    if (typeof target === 'string') return this.job.catalog.heading(target)?.parent;
    const { parent, section, owner } = target;
    // Some exports number the comments of each post from 1.
    const onSamePost = owner && this.#numbered.get(`comment ${parent} on ${owner.id}`);
    return parent ? (onSamePost ?? this.of(entityOf(section) as Entity, parent)) : undefined;
  }

  ownerOf({ owner }: StagedEntry): Target | undefined {
    return owner && this.of(owner.entity, owner.id);
  }

  isOnlyOneCalled({ section, heading }: StagedEntry): boolean {
    return this.#own.find(section, 'slug', heading.slug).length === 1;
  }

  async resolve(followers: BranchSites): Promise<void> {
    const { readContext, options, branch } = this.job;
    const authors = new Map(Object.entries(options.authors ?? {}));
    const links = [...readContext.links];
    // A path is followed along parents, which plain names must have settled first.
    const isPath = ([, link]: [number, Link]) =>
      Number(link.to === 'item' && !link.otherwise && link.name.includes('/'));
    for (const [done, [number, link]] of links.sort((a, b) => isPath(a) - isPath(b)).entries()) {
      branch.context.progress('Finding what it refers to', done, links.length);
      const login = async () =>
        authors.get(link.name) ?? (link.to === 'user' && link.isLogin ? link.name : followers.loginOf(link.name));
      const found =
        link.to === 'item'
          ? await this.#findOrImply(link)
          : ((await login()) ?? { lack: `No user has the login or e-mail address ${quoted(link.name)}.` });
      if (typeof found !== 'string' && 'lack' in found) this.lost.set(number, found.lack);
      else this.#targets.set(number, found);
    }
  }

  /** Whatever led to an entry that is not imported leads nowhere. */
  withdraw(rejected: ReadonlySet<StagedEntry>): void {
    for (const [key, staged] of this.#numbered) if (rejected.has(staged)) this.#numbered.delete(key);
    for (const [number, target] of this.#targets) {
      if (typeof target === 'string' || !rejected.has(target)) continue;
      this.#targets.delete(number);
      this.lost.set(number, `It needs ${target.where}, which is not imported.`);
    }
  }

  async #findOrImply(link: ItemLink): Promise<Target | { lack: string | Guidance }> {
    const { provenance, source, scratch, media, catalog } = this.job;
    const section = sectionOf(`${link.folder}/any`) as Section;
    const [found, ...others] = this.#find(section, link);
    if (found && others.length === 0) return found;
    if (found) return { lack: `${quoted(link.name)} names ${others.length + 1} of them. Use a slug or a path.` };
    if (!link.otherwise) {
      const hint = section === attachmentSection ? ' To bring it along, import a folder that holds both.' : '';
      return { lack: `There is no ${nounOf(section)} ${quoted(link.name)}.${hint}` };
    }

    const earlier = provenance.find(source, section, link.otherwise.id)[0]?.reference;
    if (earlier && catalog.items.has(earlier)) return earlier;
    const staged = { ...stage(link.otherwise, Number.MAX_SAFE_INTEGER, scratch), isImplied: true };
    const { lack } = section === attachmentSection ? await media.take(staged) : { lack: undefined };
    if (lack) return { lack: combine`Its image is left out: ${lack}.` };
    this.implied.push(staged);
    this.#register(staged);
    return staged;
  }

  /** The best of the ways in which a name can be meant. More than one if that way is ambiguous. */
  #find(section: Section, { name, isSlug }: ItemLink): Target[] {
    const { catalog, provenance, source } = this.job;
    const byId = (): Target[] => {
      const own = this.#own.find(section, 'id', name);
      return own.length > 0
        ? own
        : provenance
            .find(source, section, name)
            .slice(0, 1)
            .map(({ reference }) => reference)
            .filter((one) => catalog.items.has(one));
    };
    const by = (way: string, text: string, fits: (target: Target) => boolean = () => true) => [
      () => this.#own.find(section, way, text).filter(fits),
      () => catalog.find(section, way, text).filter(fits),
    ];
    const alongPath = (parts: string[]) => {
      const fits = (target: Target) => this.#standsUnder(target, parts.slice(0, -1));
      return parts.length > 1 ? ['slug', 'title'].flatMap((way) => by(way, parts.at(-1) as string, fits)) : [];
    };

    let ways: (() => Target[])[];
    if (isSlug) ways = entityOf(section) === 'term' ? by('slug', name) : [byId, ...by('slug', name)];
    else if (section !== attachmentSection) {
      const paths = [name.split(' > '), name.split('/').filter(Boolean)].flatMap(alongPath);
      const loosely = section.kind === 'post' ? by('slug', slugOf(name)) : [];
      ways = [byId, ...by('slug', name), ...by('title', name), ...paths, ...loosely];
    } else if (!isUrl(name)) ways = [byId, ...by('slug', name), ...by('file', name), ...by('title', name)];
    // Two hosts may each have an image.jpg, but hardly in the same month's folder.
    else ways = [byId, ...(pathInUrl(name).includes('/') ? by('slug', pathInUrl(name)) : [])];

    for (const way of ways) {
      const found = way();
      const atTop =
        found.length > 1 && section.nested
          ? found.filter((one) => !(typeof one === 'string' ? this.parentOf(one) : one.parent))
          : [];
      if (found.length > 0) return atTop.length === 1 ? atTop : found;
    }
    return [];
  }

  #standsUnder(target: Target, ancestors: string[]): boolean {
    let above: Target | undefined = target;
    return ancestors.toReversed().every((name) => {
      above = above && this.parentOf(above);
      const heading: NaturalKey | undefined =
        typeof above === 'string' ? this.job.catalog.heading(above) : above?.heading;
      return [heading?.slug, heading?.title].some((one) => one !== undefined && foldName(one) === foldName(name));
    });
  }
}
