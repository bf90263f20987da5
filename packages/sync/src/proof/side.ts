import { type Item, sectionOf } from '@galley/content';
import type { ActivePlugin } from '@galley/wordpress';
import { readItemIfValid, referencesIfValid } from '../branch/snapshot.ts';
import type { OperationContext } from '../operations/context.ts';
import { Comparison } from '../site/compare/comparison.ts';
import { hasOwnPage } from '../site/compare/item-state.ts';
import { storedVersionOf } from '../site/compare/stored-uses.ts';
import type { Site } from '../state/sites.ts';
import { jsonBlobOf, type Version } from '../state/version.ts';
import { CACHE_BUSTER, decoded, isStaticFile, SiteAddresses } from './addresses.ts';
import type { Naming } from './page.ts';
import { type Budget, Visitor } from './visitor.ts';
import { plain } from './words.ts';

const ID_PARAMETERS: Record<string, 'post' | 'term' | 'user'> = {
  p: 'post',
  page_id: 'post',
  attachment_id: 'post',
  cat: 'term',
  author: 'user',
};
const PARTS_FOLLOWED = 200;

export type Sides = Record<'source' | 'target', Side>;

/** One of the two sites: what it holds, where it shows it, and a visitor to it. */
export class Side implements Naming {
  readonly addresses: SiteAddresses;
  readonly visitor: Visitor;
  readonly #items = new Map<string, Item | undefined>();
  /** What the two sites go by. In a text, each stands for "this site". */
  #siteNames: string[] = [];
  #bySlug: Map<string, string> | undefined;
  #plugins: Promise<ActivePlugin[]> | undefined;
  #shortcodes: Promise<string[] | undefined> | undefined;

  private constructor(
    readonly comparison: Comparison,
    budget: Budget,
  ) {
    const { site, info } = comparison.connection;
    this.addresses = new SiteAddresses(site.url, info);
    this.visitor = new Visitor(this.addresses, budget, comparison.context.caller.signal);
  }

  static async pair(context: OperationContext, sites: [Site, Site], budget: Budget): Promise<Sides> {
    const sides: Side[] = [];
    for (const site of sites) {
      const comparison = await Comparison.of(context, site, { keepBlobs: true });
      await comparison.lookup.loadFiles();
      sides.push(new Side(comparison, budget));
    }
    const [source, target] = sides as [Side, Side];
    source.addresses.exclude(target.addresses);
    target.addresses.exclude(source.addresses);
    const titles = sides.map(({ comparison }) => plain(comparison.connection.info.name));
    const homes = sides.flatMap(({ addresses }) => addresses.homes.map(plain));
    const names = [
      ...homes.flatMap((home) => [`https ${home}`, `http ${home}`, home]),
      ...(titles[0] === titles[1] ? [] : titles),
    ];
    for (const side of sides) side.#siteNames = names.filter(Boolean).sort((a, b) => b.length - a.length);
    return { source, target };
  }

  get name(): string {
    return this.comparison.connection.site.name;
  }

  has(reference: string): boolean {
    return this.comparison.lookup.objects.has(reference);
  }

  idOf(reference: string): string | undefined {
    return this.comparison.lookup.objects.get(reference)?.id;
  }

  /** What the site is meant to hold. A value that it could not take at an apply is a fault, and not its own version. */
  versionOf(reference: string): Version | undefined {
    const { live, base } = this.comparison.items.get(reference) ?? {};
    return live !== undefined && live === base?.exported ? (base.applied ?? live) : live;
  }

  item(reference: string): Item | undefined {
    if (!this.#items.has(reference)) {
      const { branch, items } = this.comparison;
      const [state, version] = [items.get(reference), this.versionOf(reference)];
      const stored =
        state && version && (branch.draft.has(jsonBlobOf(version)) ? version : storedVersionOf(branch, state));
      this.#items.set(reference, readItemIfValid(branch, reference, stored || undefined));
    }
    return this.#items.get(reference);
  }

  /** The items, and what they show or name: patterns, forms, pictures, terms. What other pages show is not followed. */
  partsOf(references: string[]): string[] {
    const parts = new Set(references);
    for (const reference of parts) {
      if (parts.size > references.length + PARTS_FOLLOWED) break;
      if (!references.includes(reference) && (this.isPage(reference) || sectionOf(reference)?.type === 'attachment'))
        continue;
      for (const need of referencesIfValid(reference, this.item(reference))) if (sectionOf(need)) parts.add(need);
    }
    return [...parts];
  }

  /** Whether things of its kind have pages of their own. */
  isPage(reference: string): boolean {
    const { items, connection } = this.comparison;
    const state = items.get(reference);
    if (!state || !(hasOwnPage(state) || state.section.kind === 'term')) return false;
    const types = state.section.kind === 'term' ? connection.info.taxonomies : connection.info.postTypes;
    const type = types.find(({ name }) => name === state.section.type);
    return type !== undefined && (type.public ?? (!type.builtIn || /^(post|page|category|post_tag)$/.test(type.name)));
  }

  /** Where a visitor gets it, under any permalink setting: WordPress redirects from there. Undefined unless it is published. */
  addressOf(reference: string): URL | undefined {
    const { lookup, items } = this.comparison;
    const [object, state] = [lookup.objects.get(reference), items.get(reference)];
    if (!object || !state || !this.isPage(reference)) return undefined;
    const { kind, type } = state.section;
    if (kind === 'post' && !(state.read?.isPublished ?? this.item(reference)?.status === 'publish')) return undefined;
    const { id, slug } = object;
    const special = { page: `page_id=${id}`, post: `p=${id}`, category: `cat=${id}`, post_tag: `tag=${slug}` }[type];
    return this.at(`/?${special ?? (kind === 'post' ? `post_type=${type}&p=${id}` : `taxonomy=${type}&term=${slug}`)}`);
  }

  /** The page that a link's key leads to, going by its last part. */
  pageAt(key: string): string | undefined {
    const { objects } = this.comparison.lookup;
    this.#bySlug ??= new Map(
      [...objects].flatMap(([one, { slug }]) => (this.isPage(one) ? [[decoded(slug), one]] : [])),
    );
    const named = key.slice(key.lastIndexOf('=') + 1);
    return objects.has(named) ? named : this.#bySlug.get(named.slice(named.lastIndexOf('/') + 1));
  }

  at(route: string): URL {
    return new URL(this.addresses.url + route);
  }

  /** The registered ones. The first bridge does not tell. */
  shortcodes(): Promise<string[] | undefined> {
    this.#shortcodes ??= this.comparison.connection.bridge.survey().then(({ shortcodes }) => shortcodes);
    return this.#shortcodes;
  }

  /** The active ones. The first bridge does not tell. */
  plugins(): Promise<ActivePlugin[]> {
    this.#plugins ??= this.comparison.connection.bridge
      .info({ plugins: true })
      .then(({ plugins }) => plugins?.active ?? []);
    return this.#plugins;
  }

  textKey(text: string): string {
    let key = ` ${plain(text)} `;
    for (const name of this.#siteNames) key = key.replaceAll(` ${name} `, ' § ');
    return key.trim();
  }

  /** An upload goes by its item, whatever its size, its name on this site and the host that serves it. */
  fileKey(url: URL): string {
    if (!isStaticFile(url)) return this.addresses.owns(url) ? 'generated' : url.host;
    const segments = decoded(url.pathname)
      .replace(/(\.(?:jpe?g|png|gif))\.(webp|avif)$/i, '$1')
      .split('/');
    const original = (path: string) => path.replace(/(-e\d{13})?(-scaled|-rotated)?(-\d+x\d+)?(@2x)?(?=\.\w+$)/, '');
    for (let length = Math.min(segments.length, 5); length > 0; length--) {
      const path = segments.slice(-length).join('/');
      const reference = [path, original(path)].map(this.comparison.lookup.attachmentAt).find(Boolean);
      if (reference) return reference;
    }
    return original(segments.at(-1) as string).replace(/\.\w+$/, '');
  }

  linkKey(url: URL): string | undefined {
    if (!this.addresses.owns(url)) return undefined;
    if (isStaticFile(url)) return this.fileKey(url);
    const parameters = [...url.searchParams].flatMap(([key, value]) => {
      const entity = Object.hasOwn(ID_PARAMETERS, key) ? ID_PARAMETERS[key] : undefined;
      return key === CACHE_BUSTER
        ? []
        : `${key}=${entity ? (this.comparison.lookup.nameOf(entity, Number(value)) ?? '') : value}`;
    });
    const path = decoded(this.addresses.routeOf(url).split('?')[0] as string).replace(/\/+$/, '');
    // Permalinks may have the post's ID in them.
    const named = path.replace(/(?<=\/)\d+$/, (id) => this.comparison.lookup.nameOf('post', Number(id)) ?? id);
    return [named.toLowerCase(), ...parameters.sort()].join('&') || '/';
  }
}
