import {
  type Addresses,
  AddressFinder,
  attachmentSection,
  type Entity,
  entityOf,
  exportItem,
  FIELD_POST_TYPE,
  type Item,
  LocalValues,
  looksSerialized,
  type MenuEntryRows,
  type MetaRow,
  Profiles,
  type Project,
  ReferenceRules,
  referencesIn,
  type Section,
  type SourceSite,
  sectionFor,
  unserialize,
} from '@galley/content';
import type { Guidance } from '@galley/errors';
import { NO_SITE, type Rows } from '@galley/transfer';
import type { ImportJob } from './job.ts';
import { type LinkTargets, referenceOf } from './link-targets.ts';
import { attachmentsBeside, borrowKeyOrder, borrowMenuDetails, borrowReferences } from './lossy.ts';
import type { NewRows } from './new-rows.ts';
import type { SourceFields } from './source-fields.ts';
import type { Body, StagedEntry } from './staged.ts';

/** The fields of an item that a field of its rows decides, where their names differ. */
const FIELDS: Record<string, string[]> = {
  labels: ['format', 'theme', 'area'],
  file: ['file', 'scaled'],
  entries: ['items'],
  date: ['date', 'dateGmt'],
  approved: ['status'],
};

export interface ConvertedEntry extends SourceFields {
  needs: Set<string>;
  notices: { code: string; message: string | Guidance }[];
}

/** Turns entries into items. To `Exporter`, it is the site that they come from. */
export class EntryConverter implements SourceSite {
  readonly finder: AddressFinder;
  readonly rules: ReferenceRules;
  readonly local: LocalValues;
  readonly #fields = new Map<string, StagedEntry>();
  readonly #files = new Map<string, string>();
  readonly #titles = new Map<string, string | undefined>();
  readonly #renamed = new Map<string, string>();
  readonly #types = new Map<string, Entity>(
    Object.entries({ post: 'post', page: 'post', attachment: 'post', category: 'term', post_tag: 'term' } as const),
  );
  #guessed = new Map<string, string>();

  constructor(
    private readonly job: ImportJob,
    private readonly targets: LinkTargets,
    private readonly newRows: NewRows,
    project: Project,
    addresses: Addresses = NO_SITE,
    /** Of the branch's own sites, which a source that has no site of its own may link to. */
    siteUrls: string[] = [],
  ) {
    const aliases = job.facts.addresses ? [] : siteUrls.map((url) => ({ url }));
    this.finder = new AddressFinder(addresses, [...(project.addresses ?? []), ...aliases]);
    this.local = new LocalValues(project);
    this.rules = new ReferenceRules([...project.references, ...Profiles.of(project).references]);
  }

  nameOf = (entity: Entity, id: number): string | undefined => {
    return this.#guessed.get(`${entity} ${id}`) ?? referenceOf(this.targets.of(entity, id));
  };
  attachmentAt = (path: string): string | undefined =>
    this.#files.get(path) ?? this.job.catalog.find(attachmentSection, 'identity', path)[0];
  entityOfType = (name: string): Entity | undefined => this.#types.get(name);
  carries = (taxonomy: string): boolean => sectionFor('term', taxonomy) !== undefined;

  fieldType = (key: string): string | undefined => {
    const { catalog, scratch } = this.job;
    const own = this.#fields.get(key);
    const content = own && (JSON.parse(scratch.get(own.place).toString()) as Body).rows.content;
    const [stored = ''] = own ? [] : catalog.find(sectionFor('post', FIELD_POST_TYPE) as Section, 'slug', key);
    const settings = own
      ? unserialize(String(content))?.value
      : (catalog.item(stored)?.content as Item | undefined)?.$serialized;
    return (settings as { type?: string } | undefined)?.type;
  };

  /** Takes note of entries that have their references. */
  learn(entries: StagedEntry[]): void {
    for (const staged of entries) {
      const { section, heading, wanted, reference = '' } = staged;
      if (section.type === FIELD_POST_TYPE) this.#fields.set(heading.slug, staged);
      if (section.kind === 'post' || section.kind === 'term') this.#types.set(section.type, section.kind);
      this.#titles.set(reference, heading.title);
      if (wanted && wanted !== reference) this.#renamed.set(wanted, reference);
      // Of attachments that share a file, a site would pick this one too.
      const other = section === attachmentSection ? this.#files.get(heading.slug) : '';
      if (other === undefined || reference < other) this.#files.set(heading.slug, reference);
    }
  }

  /** `known` is the item as the branch has it, if it does. */
  translate(staged: StagedEntry, known: Item | undefined): ConvertedEntry {
    const { scratch, readContext, facts } = this.job;
    const reference = staged.reference as string;
    const notices: ConvertedEntry['notices'] = [];
    const text = readContext.links.without(scratch.get(staged.place).toString(), (number) => {
      const lack = this.targets.lost.get(number);
      if (lack) notices.push({ code: 'unresolved_reference', message: lack });
      return lack !== undefined;
    });
    const body: Body = JSON.parse(text);
    if (body.file) {
      const item = this.#withNewKeys(body.file.item) as Item;
      return { item, fields: undefined, keys: undefined, needs: referencesIn(reference, item), notices };
    }

    const parent = referenceOf(this.targets.parentOf(staged));
    this.#guessed = new Map(parent ? [[`${entityOf(staged.section)} ${staged.parent}`, parent]] : []);
    const stated = this.#carriable(body.rows, staged.section, notices);
    const rows = this.newRows.complete(staged, stated, body.defaults, notices, known !== undefined);
    let { item, exporter } = exportItem(reference, rows, this);
    // A source with IDs of its own is taken at its word.
    const beside = exporter.unnamed.length > 0 && facts.matching === 'slug' ? attachmentsBeside(item) : new Map();
    for (const [id, attachment] of beside) if (!this.nameOf('post', id)) this.#guessed.set(`post ${id}`, attachment);
    if (beside.size > 0) ({ item, exporter } = exportItem(reference, rows, this));
    const unnamed = new Set(exporter.unnamed.map(({ id }) => id));
    if (borrowReferences(item, facts.matching === 'slug' ? known : undefined, unnamed).size > 0) {
      const message =
        'It has IDs that name nothing in the source. They stay as they are, and may mean something else on a site.';
      notices.push({ code: 'unknown_id', message });
    }
    for (const { code, message } of exporter.notices.filter(({ code }) => code !== 'unknown_id'))
      notices.push({
        code,
        message:
          code === 'file_not_in_library'
            ? 'It links to uploads that are neither in the source nor on the branch.'
            : message,
      });
    if (facts.matching === 'slug') {
      borrowKeyOrder(item, known);
      borrowMenuDetails(
        item,
        known,
        (target) => this.#titles.get(String(target)) ?? this.job.catalog.heading(String(target))?.title,
      );
    }
    this.newRows.sign(item, staged);

    const metaKeys = ((stated.meta ?? []) as MetaRow[]).map(([key]) => key);
    const keys = { meta: [...metaKeys, ...(staged.blankMeta ?? [])], terms: Object.keys(stated.terms ?? {}) };
    const fields = new Set(Object.keys(stated).flatMap((field) => FIELDS[field] ?? field));
    return { item, fields, keys: staged.isWhole ? undefined : keys, needs: exporter.needs, notices };
  }

  /** The rows without what would do harm on a site: IDs of things that the source lacks, and PHP objects. */
  #carriable(given: Rows, section: Section, notices: ConvertedEntry['notices']): Rows {
    const rows = { ...given };
    const isMissing = (entity: Entity, id: unknown, what: string): boolean => {
      if (!Number(id) || this.nameOf(entity, Number(id)) !== undefined) return false;
      notices.push({ code: 'unresolved_reference', message: `${what} is not in the source.` });
      return true;
    };
    const carriableMeta = (meta: MetaRow[]) =>
      meta.filter(([key, value]) => {
        if (key === '_thumbnail_id')
          return (
            value !== '0' && !(this.job.facts.matching !== 'slug' && isMissing('post', value, 'Its featured image'))
          );
        if (!value || !/[OCE]:\+?\d+:"/.test(value) || !looksSerialized(value) || unserialize(value)) return true;
        notices.push({ code: 'php_object', message: `The meta key ${key} holds a PHP object, and is left out.` });
        return false;
      });
    if (isMissing(entityOf(section) ?? 'post', rows.parent, 'Its parent')) delete rows.parent;
    if (isMissing('user', rows.author, 'Its author')) delete rows.author;
    if (rows.members) {
      const members = Object.entries(rows.members as Record<string, number>);
      rows.members = Object.fromEntries(
        members.filter(([, id]) => !isMissing(rows.of as Entity, id, 'One of its translations')),
      );
    }
    if (rows.meta) rows.meta = carriableMeta(rows.meta as MetaRow[]);
    if (rows.terms) {
      const lists = Object.entries(rows.terms as Record<string, number[]>);
      rows.terms = Object.fromEntries(
        lists.map(([taxonomy, ids]) => [
          taxonomy,
          ids.filter((id) => id && !isMissing('term', id, 'One of its terms')),
        ]),
      );
    }
    if (rows.entries) {
      rows.entries = (rows.entries as MenuEntryRows[]).map((entry) => {
        const entity = new Map(entry.meta).get('_menu_item_type') === 'taxonomy' ? 'term' : 'post';
        const objectId = isMissing(entity, entry.objectId, 'What one of its entries leads to') ? 0 : entry.objectId;
        return { ...entry, objectId, meta: carriableMeta(entry.meta) };
      });
    }
    return rows;
  }

  /** An item of another repository, where some of what it refers to has another key here. */
  #withNewKeys(value: unknown, field = ''): unknown {
    if (this.#renamed.size === 0 || value === null) return value;
    if (Array.isArray(value)) return value.map((one) => this.#withNewKeys(one, field));
    if (typeof value === 'object')
      return Object.fromEntries(
        Object.entries(value).map(([key, one]) => [
          key,
          this.#withNewKeys(one, field === 'terms' || field === 'members' ? field : key),
        ]),
      );
    if (typeof value !== 'string') return value;
    if (/^(parent|to|menu|post|terms|members|editedFrom|croppedFrom)$/.test(field) && this.#renamed.has(value))
      return this.#renamed.get(value);
    return value.replace(/(?<=\{\{@(?:id|file):)[^|{}]+/g, (reference) => this.#renamed.get(reference) ?? reference);
  }
}
