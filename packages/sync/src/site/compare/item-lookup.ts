import {
  type Addresses,
  AddressFinder,
  attachmentSection,
  type Entity,
  Exporter,
  earlierFileSection,
  entityOf,
  exportSlug,
  groupBy,
  type Item,
  keySegment,
  type LocalValues,
  type Overlay,
  ReferenceRules,
  type Section,
  type SourceSite,
  sectionFor,
  sectionOf,
  type TargetSite,
  userReference,
} from '@galley/content';
import type { ListedObject } from '@galley/wordpress';
import { readItemIfValid, type Snapshot } from '../../branch/snapshot.ts';
import type { SiteIndexRow } from '../../state/index-rows.ts';
import { jsonBlobOf } from '../../state/version.ts';
import { canServe, domainsIn } from '../connection/availability.ts';
import { type Connection, listSections } from '../connection/connection.ts';
import type { Baseline } from './baseline.ts';
import type { Clone } from './clones/clone.ts';
import { asUploaded, nameObjects } from './naming.ts';

const ALWAYS_CARRIED = ['category', 'post_tag', 'wp_pattern_category'];

/**
 * Which of a site's objects is which item. It starts with the enabled domains, and learns of users and of other
 * domains' objects when something refers to them.
 */
export class ItemLookup implements SourceSite, TargetSite {
  readonly addresses: Addresses;
  readonly finder: AddressFinder;
  readonly rules: ReferenceRules;
  readonly local: LocalValues;
  readonly taxonomies: string[];
  /** The fields that the site's plugin domains add to items. */
  readonly overlays: Overlay[];
  /** Live objects by reference. */
  readonly objects = new Map<string, ListedObject>();
  readonly fresh = new Set<string>();

  readonly #names = new Map<string, string>();
  readonly #ids = new Map<string, number>();
  readonly #attachments = new Map<string, string>();
  readonly #fieldTypes = new Map<string, string | null>();
  readonly #loaded = new Set<Section>();
  readonly #asked = new Set<string>();
  readonly #rows: Map<Section | undefined, SiteIndexRow[]>;
  readonly #references: Map<Section | undefined, string[]>;

  constructor(
    private readonly connection: Connection,
    private readonly snapshot: Snapshot,
    private readonly baseline: Baseline,
    private readonly clone: Clone | undefined,
  ) {
    const { project } = connection;
    this.addresses = connection.info.addresses;
    // A search and replace misses the addresses in JSON and in encoded links.
    const origin = clone ? [{ url: clone.origin.home }] : [];
    this.finder = new AddressFinder(this.addresses, [...(project.addresses ?? []), ...origin]);
    this.local = connection.local;
    this.overlays = connection.domains.flatMap(({ overlay }) => overlay ?? []);
    this.rules = new ReferenceRules([...project.references, ...connection.profiles.references]);
    const enabled = [...connection.sections].filter(({ kind }) => kind === 'term').map(({ type }) => type);
    this.taxonomies = [...new Set([...ALWAYS_CARRIED, ...enabled])].sort();
    this.#rows = groupBy(baseline.rows.values(), ({ key }) => sectionOf(key));
    this.#references = groupBy(snapshot.items.keys(), sectionOf);
  }

  nameOf = (entity: Entity, id: number): string | undefined => this.#names.get(`${entity} ${id}`);
  idOf = (reference: string): number | undefined => this.#ids.get(reference);
  publicIdOf = (reference: string): string | undefined => this.objects.get(reference)?.publicId;
  typeOf = (reference: string): string | undefined => sectionOf(reference)?.type;
  attachmentAt = (path: string): string | undefined => this.#attachments.get(path);
  fileOf = (reference: string): string | undefined => this.objects.get(reference)?.slug || undefined;
  fieldType = (key: string): string | undefined => this.#fieldTypes.get(key) ?? undefined;
  carries = (taxonomy: string): boolean => this.taxonomies.includes(taxonomy);

  committed = (reference: string): Item | undefined => {
    const { store, items } = this.snapshot;
    const version = [this.baseline.rows.get(reference)?.state.applied, items.get(reference)].find(
      (version) => version && store.draft.has(jsonBlobOf(version)),
    );
    return readItemIfValid(store, reference, version);
  };

  entityOfType = (name: string): Entity | undefined => {
    const { postTypes, taxonomies } = this.connection.info;
    if (postTypes.some((type) => type.name === name)) return 'post';
    return taxonomies.some((type) => type.name === name) ? 'term' : undefined;
  };

  /** Takes note of an object, or with only an ID, of a post that is in the trash or not written yet. */
  register(reference: string, object: ListedObject | string): void {
    const section = sectionOf(reference) as Section;
    const id = Number(typeof object === 'string' ? object : object.id);
    const entity = entityOf(section);
    if (entity) {
      this.#names.set(`${entity} ${id}`, reference);
      this.#ids.set(reference, id);
    }
    if (typeof object === 'string') return;
    const formerFile = this.objects.get(reference)?.slug ?? '';
    if (this.#attachments.get(formerFile) === reference) this.#attachments.delete(formerFile);
    this.objects.set(reference, object);
    if (object.publicId) this.#names.set(`number:${section.type} ${object.publicId}`, reference);
    if (section.kind === 'user') this.#registerUser(id, object.slug);
    if (section !== attachmentSection && section !== earlierFileSection) return;
    // Of attachments that share a file, every site must pick the same one.
    const other = this.#attachments.get(object.slug);
    if (other === undefined || reference < other) this.#attachments.set(object.slug, reference);
  }

  /** Whatever a link to an upload may mean. */
  loadFiles(): Promise<void> {
    return this.load([attachmentSection, earlierFileSection]);
  }

  /** `listed` has the objects of sections that have been listed already. */
  async load(wanted: Iterable<Section>, listed?: Map<Section, ListedObject[]>): Promise<void> {
    // The name of a template or of a comment may hold that of an object in any other section.
    const lateness = ({ type, owned }: Section) => (owned ? 2 : Number(type === 'wp_template'));
    const sections = [...new Set(wanted)].filter(
      (section) => !this.#loaded.has(section) && canServe(section, this.connection),
    );
    sections.sort((a, b) => lateness(a) - lateness(b));
    for (const section of sections) this.#loaded.add(section);
    const lists = listed ?? (await listSections(this.connection, sections));
    for (const section of sections) await this.#adopt(section, this.#withoutStrays(section, lists.get(section) ?? []));
  }

  /** One that has been committed stays an item, since its absence would be a deletion. */
  #withoutStrays(section: Section, listed: ListedObject[]): ListedObject[] {
    if (section.type !== 'wp_template') return listed;
    const indexed = new Set(this.#rows.get(section)?.map(({ id }) => id));
    return listed.filter((object) => indexed.has(object.id) || !this.connection.profiles.isStrayTemplate(object));
  }

  async #adopt(section: Section, listed: ListedObject[]): Promise<void> {
    const objects =
      section === attachmentSection ? asUploaded(listed, this.#rows.get(section) ?? [], this.snapshot) : listed;
    const exporter = new Exporter(this);
    const slugOf = ({ slug }: ListedObject) =>
      section.type === 'wp_template' ? exportSlug(slug, exporter, section.type) : slug;
    objects.forEach(slugOf);
    await this.learnIds(exporter.unnamed);

    // Each theme has settings of its own under the same names.
    const folder = section.kind === 'mod' ? `${section.folder}/${keySegment(this.connection.info.theme)}/` : '';
    const rows = (this.#rows.get(section) ?? []).filter(({ key }) => key.startsWith(folder));
    // What a copy inherited goes by the name that its origin will give it, whatever it is called here by now.
    const asCopied = (object: ListedObject) =>
      (section !== attachmentSection && this.clone?.entryFor(section, object.id)?.object) || object;
    const removed = this.clone?.removedUnseen(section, [...objects, ...rows]) ?? [];
    const { names, fresh } = await nameObjects([...removed, ...objects.map(asCopied)], {
      section,
      rows,
      slugOf,
      ownerOf: ({ owner }) => owner && this.nameOf(...owner),
      bridge: this.connection.bridge,
      snapshot: this.snapshot,
      references: this.#references.get(section) ?? [],
      hasBase: this.baseline.hasBase,
    });
    const held = new Set(names.values());
    for (const { key, id } of section.kind === 'post' ? rows : []) {
      if (id !== '' && !names.has(id) && !held.has(key) && !this.nameOf('post', Number(id))) this.register(key, id);
    }
    for (const { id } of removed) if (!fresh.has(names.get(id) as string)) this.register(names.get(id) as string, id);
    for (const object of objects) this.register(names.get(object.id) as string, object);
    for (const reference of fresh) this.fresh.add(reference);
  }

  /** Asks the site about IDs that have no name yet. True if there was anything to ask. */
  async learnIds(unnamed: { entity: Entity; id: number }[]): Promise<boolean> {
    const unasked = unnamed.filter(({ entity, id }) => entity !== 'comment' && this.#isFirstAsking(`${entity} ${id}`));
    if (unasked.length === 0) return false;
    const ids = (wanted: Entity) => unasked.filter(({ entity }) => entity === wanted).map(({ id }) => id);
    const found = await this.connection.bridge.lookUp({ posts: ids('post'), terms: ids('term'), users: ids('user') });
    for (const [id, login] of found.users) this.#registerUser(id, login);
    const { postTypes, taxonomies } = this.connection.info;
    const sections = [
      ...postTypes
        .filter(({ name }) => found.posts.some(([, type]) => type === name))
        .map((type) => ({ type, of: 'post' as const })),
      ...taxonomies
        .filter(({ name }) => found.terms.some(([, type]) => type === name))
        .map((type) => ({ type, of: 'term' as const })),
    ].flatMap(({ type, of }) => {
      const section = sectionFor(of, type.name);
      return section && !(type.builtIn && section.folder.startsWith('custom-') && type.name !== 'custom_css')
        ? section
        : [];
    });
    const entities = new Set<string>(unasked.map(({ entity }) => entity));
    const ofPlugins = domainsIn(this.connection)
      .flatMap((domain) => domain.sections)
      .filter(
        ({ kind, type }) => entities.has(`number:${type}`) || (kind === 'table' && entities.has(`table:${type}`)),
      );
    await this.load([...sections, ...ofPlugins]);
    return true;
  }

  /** Asks the site for the types of custom fields. True if there was anything to ask. */
  async learnFields(keys: string[]): Promise<boolean> {
    const fields = [...new Set(keys)].filter((key) => !this.#fieldTypes.has(key));
    if (fields.length === 0) return false;
    for (const [key, type] of (await this.connection.bridge.lookUp({ fields })).fields) this.#fieldTypes.set(key, type);
    return true;
  }

  /** For when definitions of fields have been written. */
  forgetFields(): void {
    this.#fieldTypes.clear();
  }

  /** Makes sure that whatever the site has for these references is known. */
  async learnReferences(references: Iterable<string>): Promise<void> {
    const unknown = [...new Set(references)].filter((reference) => !this.#ids.has(reference));
    const prefix = userReference('');
    const logins = unknown
      .filter((name) => name.startsWith(prefix) && this.#isFirstAsking(name))
      .map((name) => name.slice(prefix.length));
    if (logins.length > 0) {
      const { users } = await this.connection.bridge.lookUp({ logins });
      for (const [id, login] of users) {
        this.#registerUser(id, login);
        // WordPress ignores case in logins.
        for (const asked of logins)
          if (asked.toLowerCase() === login.toLowerCase()) this.#ids.set(userReference(asked), id);
      }
    }
    await this.load(unknown.flatMap((reference) => sectionOf(reference) ?? []));
  }

  #registerUser(id: number, login: string): void {
    this.#names.set(`user ${id}`, login);
    this.#ids.set(userReference(login), id);
  }

  #isFirstAsking(question: string): boolean {
    return !this.#asked.has(question) && Boolean(this.#asked.add(question));
  }
}
