import { groupBy, pathOf } from '@galley/content';
import { guidance } from '@galley/errors';
import { flatTextOf } from '../../branch/respelling.ts';
import { NewNames, possibleDefiners } from '../../branch/shared-names.ts';
import { readItemIfValid } from '../../branch/snapshot.ts';
import type { Comparison } from '../../site/compare/comparison.ts';
import { hasOwnPage, type ItemState, isUnapplied } from '../../site/compare/item-state.ts';
import { storedVersionOf } from '../../site/compare/stored-uses.ts';
import type { Step } from './step.ts';

/** The path of a link to the site itself, in an item's file. */
const OWN_LINK = /(?:\{\{@home[^{}]*\}\}|href=\\+["']|"url\\*": ?\\*")((?:\\*\/[^\s"'<>?#\\/]+)+)/g;

/** The ID that the editor puts on a link, beside its address. */
const LINK_ID = /\sdata-id=\\*(?:u0022|["'])\{\{@id:[^{}]*\}\}/g;

/** What a step cannot do without. A page that it merely links to may not be ready, and so is not among that. */
export function broughtAlong({ branch, items }: Comparison, { item, version, needs }: Step): string[] {
  const text = version ? flatTextOf(branch, item.reference, version) : '';
  const unlinked = text.replace(LINK_ID, '');
  const isOnlyLinked = (need: string) =>
    text.includes(`{{@id:${need}}}`) && !unlinked.includes(`${need}}}`) && !unlinked.includes(`"${need}"`);
  return needs.filter((need) => {
    const needed = items.get(need);
    return !(needed && hasOwnPage(needed) && isOnlyLinked(need));
  });
}

/** The names that the branch defines for pages to use, and that the site lacks. */
export function unappliedNames({ branch, items, connection: { profiles } }: Comparison): NewNames {
  const changes = possibleDefiners(profiles, items.keys()).flatMap((reference) => {
    const item = items.get(reference) as ItemState;
    return item.object && isUnapplied(item)
      ? { reference, present: storedVersionOf(branch, item), coming: item.branch }
      : [];
  });
  return new NewNames(branch, profiles, changes);
}

/** Warns of the pages that a menu entry, a setting or a field publishes along with what was chosen. */
export function warnOfPagesBroughtAlong({ context }: Comparison, steps: Step[], chosen: Set<string>): void {
  const parents = new Set(steps.map(({ parent }) => parent));
  for (const { item } of steps) {
    if (chosen.has(item.reference) || parents.has(item.reference) || !hasOwnPage(item)) continue;
    const message = guidance({
      advice: 'It comes along though it is not ticked, since a chosen item refers to it.',
      hint: 'It comes along though --only does not name it, since a chosen item refers to it.',
    });
    context.warnings.add('brought_along', message, pathOf(item.reference));
  }
}

/** Warns of links, in what is written, to pages that the site will not have at that address. */
export function warnOfLinksLeftBehind(comparison: Comparison, steps: Step[]): void {
  const { items, branch, context } = comparison;
  const linksIn = ({ item, version }: Step) =>
    version ? [...flatTextOf(branch, item.reference, version).matchAll(OWN_LINK)] : [];
  const links = steps.flatMap((step) => linksIn(step).map(([, path = '']) => ({ step, slug: path.split('/').at(-1) })));
  const planned = new Set(steps.map(({ item }) => item));
  const behind = [...(links.length > 0 ? items.values() : [])].filter(
    (item) => isUnapplied(item) && !planned.has(item) && ['post', 'term'].includes(item.section.kind),
  );
  const bySlug = groupBy(behind, (item) => newSlugOf(comparison, item));
  for (const { step, slug } of links) {
    for (const { reference } of bySlug.get(slug?.toLowerCase() ?? '') ?? []) {
      const message = `It links to ${pathOf(reference)}, which stays behind, so the link leads nowhere until that is applied too.`;
      context.warnings.add('link_left_behind', message, pathOf(step.item.reference));
    }
  }
}

/** The item's slug on the branch, unless visitors find it there already. */
function newSlugOf({ branch }: Comparison, item: ItemState): string | undefined {
  const wanted = branch.snapshot.itemIfValid(item.reference);
  const present = item.object && readItemIfValid(branch, item.reference, storedVersionOf(branch, item));
  const isSame = ['slug', 'parent', 'status'].every((field) => wanted?.[field] === present?.[field]);
  return wanted?.slug && !isSame ? String(wanted.slug) : undefined;
}
