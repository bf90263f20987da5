import { customOptionSection, entityOf, groupBy, isAttachment, type Section, sectionOf } from '@galley/content';
import { blobId } from '@galley/repository';
import { versionOf } from '../../state/version.ts';
import { domainsIn, hasFeature, isAvailable, isRegistered } from '../connection/availability.ts';
import type { Comparison } from './comparison.ts';
import type { ItemState } from './item-state.ts';
import { outlineOf, readLive } from './live.ts';

const SMALL_KINDS = ['menu', 'location', 'option', 'mod', 'sidebar', 'table'];
/** So many fit one regular expression of the site's database. */
const SOUGHT_AT_ONCE = 200;

/** Whether an item's references are things that it shows. A picture's parent, or a comment's post, is not. */
export const dependsOnReferences = (section: Section): boolean =>
  !section.owned && (!isAttachment(`${section.folder}/`) || section.type === 'wp_font_face');

/** Objects as items, whether or not the site manages them. One that is gone has no `live`. */
export async function readAnyItems(comparison: Comparison, references: string[]): Promise<ItemState[]> {
  const { connection, lookup, baseline, items } = comparison;
  await lookup.load(references.flatMap((reference) => sectionOf(reference) ?? []));
  const found = new Map<string, ItemState>();
  for (const reference of references) {
    const [section, object, row] = [sectionOf(reference), lookup.objects.get(reference), baseline.rows.get(reference)];
    if (!section) continue;
    const unmanaged = { reference, section, object, row, base: row?.state, live: undefined, branch: undefined };
    found.set(reference, items.get(reference) ?? { ...unmanaged, status: 'uncommitted' });
  }
  const unread = [...found.values()].filter(({ reference, object }) => object && !items.has(reference));
  const batches = readLive(
    connection,
    lookup,
    unread.map(({ reference }) => reference),
  );
  for await (const batch of batches) {
    for (const live of batch.filter((result) => 'text' in result)) {
      const version = versionOf(blobId(live.text), live.media?.blob);
      Object.assign(found.get(live.reference) as ItemState, { live: version, read: outlineOf(live) });
    }
  }
  return [...found.values()];
}

/** What the site has outside its items that may refer to any of these. `names` are further words to look for. */
export async function unmanagedMentioning(
  comparison: Comparison,
  targets: ItemState[],
  names: string[],
): Promise<ItemState[]> {
  const { connection, lookup, items } = comparison;
  const { info, sections, profiles } = connection;
  const isSmall = ({ kind }: Section) => SMALL_KINDS.includes(kind);
  const small = profiles.domains.flatMap((domain) =>
    isAvailable(domain, info) ? domain.sections.filter(isSmall) : [],
  );
  await lookup.load(small.filter((section) => section !== customOptionSection));

  const outside = groupBy(
    [...lookup.objects.keys()].filter((reference) => !items.has(reference)),
    (reference) => sectionOf(reference) as Section,
  );
  const large = domainsIn(connection)
    .flatMap((domain) => domain.sections)
    .filter((section) => entityOf(section) && !isSmall(section) && dependsOnReferences(section))
    .filter((section) => isRegistered(section, info) && (!sections.has(section) || outside.has(section)));
  const mentioned = hasFeature(connection, 'mentions') ? await mentionsOf(comparison, large, targets, names) : [];
  const references = [...[...outside].flatMap(([section, some]) => (isSmall(section) ? some : [])), ...mentioned];
  return readAnyItems(comparison, [...new Set(references.filter((reference) => !items.has(reference)))]);
}

async function mentionsOf(
  { connection, lookup }: Comparison,
  sections: Section[],
  targets: ItemState[],
  names: string[],
): Promise<string[]> {
  const typesOf = (kind: string) => sections.flatMap((section) => (section.kind === kind ? section.type : []));
  const ids = targets.flatMap(({ section, object }) => (entityOf(section) ? Number(object?.id) : []));
  const files = targets.flatMap(({ reference, object }) => (isAttachment(reference) && object?.slug) || []);
  const words = [...new Set([...files.map((path) => path.replace(/^.*\/|\.\w+$/g, '')), ...names].map(plainestPartOf))];
  const found: { entity: 'post' | 'term'; id: number }[] = [];
  for (let at = 0; sections.length > 0 && at < Math.max(ids.length, words.length); at += SOUGHT_AT_ONCE) {
    const { posts, terms } = await connection.bridge.mentions({
      postTypes: typesOf('post'),
      taxonomies: typesOf('term'),
      ids: ids.slice(at, at + SOUGHT_AT_ONCE),
      words: words.slice(at, at + SOUGHT_AT_ONCE),
    });
    for (const id of posts) found.push({ entity: 'post', id });
    for (const id of terms) found.push({ entity: 'term', id });
  }
  await lookup.learnIds(found.filter(({ entity, id }) => !lookup.nameOf(entity, id)));
  return found.flatMap(({ entity, id }) => lookup.nameOf(entity, id) ?? []);
}

/** The longest part of a name that reads the same in every encoding. Failing that, any link to an upload may mean it. */
function plainestPartOf(name: string): string {
  return name.match(/[\w-]+/g)?.reduce((best, part) => (part.length > best.length ? part : best)) ?? 'uploads';
}
