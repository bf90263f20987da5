import { groupBy, isTemplateType, pathOf, templateName, templatesIn } from '@galley/content';
import { readItemIfValid, referencesIfValid } from '../../branch/snapshot.ts';
import { listOf } from '../../messages/wording.ts';
import type { Comparison } from '../../site/compare/comparison.ts';
import { hasOwnPage, type ItemState } from '../../site/compare/item-state.ts';
import { exportAll } from '../../site/compare/live.ts';
import { itemsMentioning } from '../../site/compare/stored-uses.ts';
import { dependsOnReferences, unmanagedMentioning } from '../../site/compare/unmanaged.ts';
import { collectionOf, listSections } from '../../site/connection/connection.ts';
import { type Obstacle, obstacleAt } from './obstacles.ts';
import type { Step } from './step.ts';

/** Something that stays on the site, and refers to something that goes. */
export interface Use {
  used: ItemState;
  user: ItemState;
}

/** Nearly every site leaves this at its first category, and WordPress does without it. */
const NEVER_A_USER = 'settings/default_email_category';

/** What these steps remove, by each name that content may know it by. */
function goingIn({ connection: { info } }: Comparison, steps: Step[]): Map<string, ItemState> {
  const going = new Map<string, ItemState>();
  for (const { item } of steps.filter(({ item, version }) => version === undefined && item.object)) {
    going.set(item.reference, item);
    const name = templateName(item.section.type, item.object?.slug);
    // Where the theme has a file of that name, the removal only resets it.
    const isOnlyOne = item.object?.theme === info.theme && info.themeTemplates?.includes(name) === false;
    if (isTemplateType(item.section.type) && isOnlyOne) going.set(name, item);
  }
  return going;
}

/** The uses that these steps would leave behind: in what they write, in the other items, and in unmanaged content. */
export async function usesOfRemoved(comparison: Comparison, steps: Step[]): Promise<Use[]> {
  const { items, branch } = comparison;
  const going = goingIn(comparison, steps);
  if (going.size === 0) return [];
  const targets = [...new Set(going.values())];
  const slugs = [...going].flatMap(([name, { reference, object }]) => (name === reference ? [] : String(object?.slug)));
  const planned = new Set(steps.map(({ item }) => item.reference));
  const staying = [...items.values(), ...(await unmanagedMentioning(comparison, targets, slugs))].filter(
    ({ reference, object, section }) => object && !planned.has(reference) && dependsOnReferences(section),
  );

  const uses: Use[] = [];
  const note = (user: ItemState, ...names: Iterable<string>[]) => {
    for (const used of new Set(names.flatMap((some) => [...some].flatMap((name) => going.get(name) ?? []))))
      if (user.reference !== NEVER_A_USER) uses.push({ used, user });
  };
  for (const { item, needs, templates } of steps) if (dependsOnReferences(item.section)) note(item, needs, templates);
  for (const user of staying) if (user.read) note(user, user.read.needs, user.read.templates);
  // A moved item may still go by its old key in the files that name it.
  for (const [key, { from }] of comparison.baseline.moved)
    if (going.has(key)) going.set(from, going.get(key) as ItemState);
  const unread = staying.filter(({ read, reference }) => !read && items.has(reference));
  for (const [user, stored] of itemsMentioning(branch, unread, [...going.keys(), ...slugs]))
    note(user, referencesIfValid(user.reference, stored), templatesIn(stored));
  return uses;
}

/** WordPress lets a page go to the trash while menus and links name it, and the site's icon be deleted. Whoever did that on a site has decided. */
function wasLeftAtSource({ history, branch }: Comparison, { used, user }: Use): boolean {
  const { section, reference, object } = used;
  const isChild = user.section === section && String(user.object?.parent) === object?.id;
  const mayBeLeft = (hasOwnPage(used) && !isChild) || /^configuration\/site_(icon|logo)$/.test(user.reference);
  const removal = mayBeLeft && used.branch === undefined ? history.originOf(reference) : undefined;
  if (!removal || removal.byHand) return false;
  const blob = branch.repository.fileAt(removal.commit.oid, pathOf(user.reference));
  const then = readItemIfValid(branch, user.reference, blob);
  return then?.parent !== reference && referencesIfValid(user.reference, then).has(reference);
}

/** The removals that need a decision. Those that have had one get a warning. */
export function stillInUse(comparison: Comparison, uses: Use[], force: boolean): Obstacle[] {
  const usersIn = (some: Use[]) =>
    listOf(
      some.map(({ user }) => pathOf(user.reference)),
      3,
    );
  return [...groupBy(uses, ({ used }) => used.reference)].flatMap(([reference, some]) => {
    const undecided = force ? [] : some.filter((use) => !wasLeftAtSource(comparison, use));
    if (undecided.length > 0)
      return obstacleAt(reference, 'in_use', `would be removed, but is in use: ${usersIn(undecided)}`);
    const message = `It is removed though it is still in use: ${usersIn(some)}.`;
    comparison.context.warnings.add('removed_in_use', message, pathOf(reference));
    return [];
  });
}

/** Those of the removals that editors have put to use since the plan was made. */
export async function usedSincePlanning(comparison: Comparison, steps: Step[], known: Use[]): Promise<Set<string>> {
  const { connection, lookup } = comparison;
  const going = goingIn(comparison, steps);
  const decided = new Set(known.map(({ used }) => used));
  const used = new Set<string>();
  const seen = new Set([...lookup.objects.values()].map(({ id, fingerprint }) => `${id} ${fingerprint}`));
  const sections = going.size > 0 ? [...connection.sections].filter(dependsOnReferences) : [];
  for (const [section, objects] of await listSections(connection, sections)) {
    const ids = objects.flatMap(({ id, fingerprint }) => (seen.has(`${id} ${fingerprint}`) ? [] : id));
    let at = 0;
    for await (const batch of connection.bridge.read(collectionOf(section), ids)) {
      const keyOf = (id = '') => section.keyOf({ slug: id });
      const changed = batch.map((rows) => ({ reference: `${section.folder}/${keyOf(ids[at++])}`, rows }));
      const exports = await exportAll(
        lookup,
        changed.filter(({ rows }) => rows),
      );
      for (const name of exports.flatMap((live) =>
        'needs' in live ? [...live.needs, ...templatesIn(live.whole)] : [],
      )) {
        const item = going.get(name);
        if (item && !decided.has(item)) used.add(item.reference);
      }
    }
  }
  return used;
}
