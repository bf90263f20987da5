import { groupBy, pathOf } from '@galley/content';
import { readItemIfValid } from '../branch/snapshot.ts';
import { jsonOf } from '../branch/version.ts';
import type { Comparison } from '../site/compare.ts';
import { type ItemState, isUnapplied } from '../site/item-state.ts';
import { storedVersionOf } from '../site/stored-uses.ts';
import type { Step } from './step.ts';

/** The path of a link to the site itself, in an item's file. */
const OWN_LINK = /(?:\{\{@home[^{}]*\}\}|href=\\+["']|"url\\*": ?\\*")((?:\\*\/[^\s"'<>?#\\/]+)+)/g;

/** Warns of links, in what is written, to pages that the site will not have at that address. */
export function warnOfLinksLeftBehind(comparison: Comparison, steps: Step[]): void {
  const { items, branch, work } = comparison;
  const linksIn = ({ version }: Step) =>
    version ? [...branch.draft.readBlob(jsonOf(version)).toString().matchAll(OWN_LINK)] : [];
  const links = steps.flatMap((step) => linksIn(step).map(([, path = '']) => ({ step, slug: path.split('/').at(-1) })));
  const planned = new Set(steps.map(({ item }) => item));
  const behind = [...(links.length > 0 ? items.values() : [])].filter(
    (item) => isUnapplied(item) && !planned.has(item) && ['post', 'term'].includes(item.section.kind),
  );
  const bySlug = groupBy(behind, (item) => newSlugOf(comparison, item));
  for (const { step, slug } of links) {
    for (const { reference } of bySlug.get(slug?.toLowerCase() ?? '') ?? []) {
      const message = `It links to ${pathOf(reference)}, which stays behind, so the link leads nowhere until that is applied too.`;
      work.warnings.add('link_left_behind', message, pathOf(step.item.reference));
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
