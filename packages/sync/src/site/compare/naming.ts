import { attachmentSection, groupBy, type NaturalKey, ReferencePool, type Section } from '@galley/content';
import type { ListedObject } from '@galley/wordpress';
import type { Snapshot } from '../../branch/snapshot.ts';
import type { SiteBridge, SiteIndexRow } from '../../state/index-rows.ts';
import { matchNamesakes } from './matching.ts';

export interface Naming {
  /** References by object ID. */
  names: Map<string, string>;
  /** References that were given out just now. An index row with the same key is about an earlier object. */
  fresh: Set<string>;
}

export interface NamingContext {
  section: Section;
  bridge: SiteBridge;
  snapshot: Snapshot;
  /** The section's part of the index, and of the branch. */
  rows: SiteIndexRow[];
  references: string[];
  hasBase(row: SiteIndexRow): boolean;
  slugOf(object: ListedObject): string;
  ownerOf(object: ListedObject): string | undefined;
}

/** Gives each object its reference: the one in the index, else that of the item that it matches, else a new one. */
export async function nameObjects(objects: ListedObject[], context: NamingContext): Promise<Naming> {
  const { section, snapshot } = context;
  const referenceFor = (heading: NaturalKey) => `${section.folder}/${section.keyOf(heading)}`;
  if (section.options) {
    return {
      names: new Map(objects.map((object) => [object.id, referenceFor({ slug: object.slug })])),
      fresh: new Set(),
    };
  }

  const names = new Map<string, string>();
  const formerNames = new Map<string, string>();
  const present = new Set(objects.map(({ id }) => id));
  for (const row of context.rows.filter(({ id }) => present.has(id))) {
    // A key from another history gives way to the key that this branch has for the same thing.
    (context.hasBase(row) || snapshot.items.has(row.key) ? names : formerNames).set(row.id, row.key);
  }
  const naming = { names, fresh: new Set<string>() };
  if (names.size === objects.length) return naming;

  const pool = new ReferencePool();
  for (const reference of [...context.references, ...names.values()]) pool.reserve(reference);
  const candidates = candidatesByIdentity(context, new Set(names.values()));
  const paired = new Set<string>();
  const based = new Set(context.rows.filter((row) => context.hasBase(row) && row.state.exported).map(({ key }) => key));
  const headingOf = (object: ListedObject): NaturalKey => ({
    ...object,
    slug: context.slugOf(object),
    owner: context.ownerOf(object),
    parent: section.nested ? names.get(String(object.parent)) : undefined,
  });

  for (const generation of parentsFirst(
    objects.filter(({ id }) => !names.has(id)),
    section,
  )) {
    const groups = [...groupBy(generation, (object) => section.identityOf(headingOf(object)))]
      .map(([identity, objects]) => ({
        objects,
        references: candidates.get(identity)?.filter((r) => !paired.has(r)) ?? [],
      }))
      .filter(({ references }) => references.length > 0);
    const pairs = await matchNamesakes(groups, { ...context, replaced: (reference) => based.has(reference) });
    for (const reference of pairs.values()) paired.add(reference);

    const keepsKey = (object: ListedObject) => Number(formerNames.has(object.id));
    for (const object of generation.sort((a, b) => keepsKey(b) - keepsKey(a))) {
      const reference =
        pairs.get(object.id) ??
        pool.claim(formerNames.get(object.id) ?? referenceFor(headingOf(object)), object.language);
      names.set(object.id, reference);
      if (!pairs.has(object.id)) naming.fresh.add(reference);
    }
  }
  return naming;
}

/** A picture whose files are missing goes by its original, unless the branch knows it by its scaled copy. */
export function asUploaded(objects: ListedObject[], rows: SiteIndexRow[], snapshot: Snapshot): ListedObject[] {
  const keys = new Map(objects.some(({ original }) => original) ? rows.map(({ id, key }) => [id, key]) : []);
  return objects.map((object) => {
    if (!object.original) return object;
    const reference =
      keys.get(object.id) ?? `${attachmentSection.folder}/${attachmentSection.keyOf({ slug: object.slug })}`;
    return snapshot.itemIfValid(reference)?.file === object.slug ? object : { ...object, slug: object.original };
  });
}

function candidatesByIdentity(
  { section, snapshot, references }: NamingContext,
  held: Set<string>,
): Map<string, string[]> {
  return groupBy(
    references.filter((reference) => !held.has(reference)),
    (reference) => {
      const item = snapshot.itemIfValid(reference);
      return section.identityOf(item ? section.headingOf(item) : headingFromKey(section, reference));
    },
  );
}

/** A file that cannot be read still stands for the object that its key names, which must not be taken for a new one. */
function headingFromKey(section: Section, reference: string): NaturalKey {
  const folder = reference.slice(0, reference.lastIndexOf('/'));
  return { slug: reference.slice(folder.length + 1), parent: folder === section.folder ? undefined : folder };
}

function parentsFirst(objects: ListedObject[], { nested }: Section): ListedObject[][] {
  const ids = new Set(objects.map(({ id }) => id));
  const children = groupBy(objects, ({ parent }) => (nested && ids.has(String(parent)) ? String(parent) : undefined));
  const take = (parent: string | undefined): ListedObject[] => {
    const taken = children.get(parent) ?? [];
    children.delete(parent);
    return taken;
  };
  const generations: ListedObject[][] = [];
  for (let next = take(undefined); next.length > 0; next = next.flatMap(({ id }) => take(id))) generations.push(next);
  // What is left has a loop among its parents.
  return [...generations, [...children.values()].flat()];
}
