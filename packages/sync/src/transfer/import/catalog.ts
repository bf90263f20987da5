import { attachmentSection, groupBy, type Item, type NaturalKey, type Section, sectionOf } from '@galley/content';
import { baseName, foldName, slugOf } from '@galley/transfer';
import { type ObjectStore, readItemIfValid } from '../../branch/snapshot.ts';
import { uniqueSlugOf } from '../../branch/unique-slugs.ts';
import type { Version } from '../../state/version.ts';

/** Finds things by the names that people give them. */
export class NameIndex<Thing> {
  readonly #things = new Map<string, Thing[]>();

  add(section: Section, thing: Thing, { slug, title = '' }: NaturalKey): void {
    const names =
      section === attachmentSection ? { slug, file: baseName(slug), title } : { slug: slug || slugOf(title), title };
    for (const [by, name] of Object.entries(names)) this.addAs(section, by, name, thing);
  }

  addAs(section: Section, by: string, name: string, thing: Thing): void {
    const key = `${section.folder} ${by} ${by === 'identity' ? name : foldName(name)}`;
    const things = this.#things.get(key);
    if (things) things.push(thing);
    else if (name !== '') this.#things.set(key, [thing]);
  }

  find(section: Section, by: string, name: string): Thing[] {
    return this.#things.get(`${section.folder} ${by} ${by === 'identity' ? name : foldName(name)}`) ?? [];
  }
}

/** The items that an import lands among. A section's files are read when something first asks about it. */
export class Catalog {
  readonly #references: Map<Section | undefined, string[]>;
  readonly #headings = new Map<string, NaturalKey>();
  readonly #addresses = new Map<string, string>();
  readonly #index = new NameIndex<string>();
  readonly #loaded = new Set<Section>();

  constructor(
    readonly store: ObjectStore,
    readonly items: Map<string, Version>,
  ) {
    this.#references = groupBy(items.keys(), sectionOf);
  }

  item(reference: string): Item | undefined {
    return readItemIfValid(this.store, reference, this.items.get(reference));
  }

  setting(name: string): unknown {
    return this.item(`configuration/${name}`)?.value ?? undefined;
  }

  /** `by` is identity, slug, title or file. */
  find(section: Section, by: string, name: string): string[] {
    this.#load(section);
    return this.#index.find(section, by, name);
  }

  heading(reference: string): NaturalKey | undefined {
    const section = sectionOf(reference);
    if (section) this.#load(section);
    return this.#headings.get(reference);
  }

  /** The other item that has the place on the site that this one would take. */
  holderOf(reference: string, item: Item): string | undefined {
    const address = uniqueSlugOf(reference, item);
    if (address !== undefined) this.#load(sectionOf(reference) as Section);
    const holder = address && this.#addresses.get(address);
    return holder === reference ? undefined : holder;
  }

  /** Takes note of the place that an item has now. */
  move(reference: string, before: Item | undefined, after: Item): void {
    const [from, to] = [before && uniqueSlugOf(reference, before), uniqueSlugOf(reference, after)];
    if (from && from !== to && this.#addresses.get(from) === reference) this.#addresses.delete(from);
    if (to) this.#addresses.set(to, reference);
  }

  #load(section: Section): void {
    if (this.#loaded.has(section)) return;
    this.#loaded.add(section);
    for (const reference of this.#references.get(section) ?? []) {
      const item = this.item(reference);
      if (!item) continue;
      const own = section.headingOf(item);
      const heading = { ...own, title: String(item.title ?? item.name ?? ''), date: item.date as string | undefined };
      this.#headings.set(reference, heading);
      this.#index.add(section, reference, heading);
      this.#index.addAs(section, 'identity', section.identityOf(own), reference);
      this.move(reference, undefined, item);
    }
  }
}
