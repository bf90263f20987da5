import { createHash } from 'node:crypto';
import {
  type Addresses,
  type Item,
  importItem,
  type Section,
  sectionOf,
  type TargetSite,
  userReference,
} from '@galley/content';

const [LOWEST_ID, ID_RANGE] = [1_000_000, 999_000_000];

/** A branch as the site that an export claims to come from. */
export class ImaginedSite implements TargetSite {
  taxonomies: string[] = [];
  readonly #names = new Map<number, string>();
  readonly #ids = new Map<string, number>();

  /** `itemAt` has all of the branch, also what is not exported. */
  constructor(
    readonly addresses: Addresses,
    readonly itemAt: (reference: string) => Item | undefined,
  ) {}

  /** A digest of the reference, so that the next export has the same ID, and one that is most likely free on any site. */
  idOf = (reference: string): number => {
    let id =
      this.#ids.get(reference) ?? LOWEST_ID + (createHash('sha1').update(reference).digest().readUInt32BE() % ID_RANGE);
    while ((this.#names.get(id) ?? reference) !== reference) id++;
    this.#names.set(id, reference);
    this.#ids.set(reference, id);
    return id;
  };

  fileOf = (reference: string): string | undefined => (this.itemAt(reference)?.file as string | undefined) || undefined;

  referenceOf(id: number): string | undefined {
    return this.#names.get(id);
  }

  loginOf(id: number): string {
    return this.#names.get(id)?.slice(userReference('').length) ?? '';
  }

  /** The rows of an item. Undefined if the branch has no such item. */
  rowsOf<Rows>(reference: string | undefined): Rows | undefined {
    const item = reference === undefined ? undefined : this.itemAt(reference);
    this.taxonomies = Object.keys(item?.terms ?? {});
    return item && (importItem(reference as string, item, this).rows as Rows);
  }

  rowsAt<Rows>(id: number): Rows | undefined {
    return this.rowsOf(this.referenceOf(id));
  }
}

export const sectionAt = (reference: string): Section => sectionOf(reference) as Section;
