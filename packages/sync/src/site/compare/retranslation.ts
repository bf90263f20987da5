import { type Item, importItem, pathOf, printFlatItem } from '@galley/content';
import { blobId } from '@galley/repository';
import { sitesOf } from '../../branch/history/editors.ts';
import { flatten } from '../../branch/respelling.ts';
import { readItemIfValid, referencesIfValid } from '../../branch/snapshot.ts';
import type { IndexState } from '../../state/index-rows.ts';
import { mediaBlobOf, versionOf } from '../../state/version.ts';
import type { Comparison } from './comparison.ts';
import { type ItemState, isUntouched } from './item-state.ts';
import { exportAll } from './live.ts';
import { keepBaseBlobs } from './live-blobs.ts';
import { takeAsUnedited } from './unedited.ts';

/** Enough text before a number to find the commit that first had it. */
const CONTEXT = 16;

const settingsIn = (rules = ''): string | undefined => rules.split('.')[0];

/** The digest of the built-in profiles, and that of the branch's with what the site allows of them. */
const profilesIn = (rules = ''): string[] => rules.split('.')[1]?.split('-') ?? [];

/**
 * With a new profile, an item exports differently though nobody edited it: a number becomes a reference. Each such item's
 * base is exported anew, so that this is no edit. The site whose commit brought the number is the one where it is right,
 * so only that site passes the new form on, with its next commit.
 */
export async function retranslate(comparison: Comparison): Promise<void> {
  const { items, branch, lookup, rules, context, connection } = comparison;
  const isOutdated = ({ base, live, read, problem }: ItemState) =>
    read &&
    !problem &&
    base?.exported &&
    live !== base.exported &&
    profilesIn(base.rules).join() !== profilesIn(rules).join();
  const outdated = [...items.values()].filter(isOutdated);
  const bases = await keepBaseBlobs(comparison, outdated);
  const stored = outdated.flatMap((state) => {
    const item = readItemIfValid(branch, state.reference, bases.get(state.reference));
    return item ? { state, item, needs: [...referencesIfValid(state.reference, item)] } : [];
  });
  await lookup.learnReferences(stored.flatMap(({ needs }) => needs));
  const sound = stored.flatMap(({ state, item }) => {
    const { rows, importer } = importItem(state.reference, item, lookup);
    return importer.unresolved.size === 0 ? { state, item, reference: state.reference, rows } : [];
  });

  for (const [at, again] of (await exportAll(lookup, sound)).entries()) {
    const { state, item, reference } = sound[at] as (typeof sound)[number];
    const base = state.base as IndexState;
    if (!('text' in again)) continue;
    const [before, after] = [printFlatItem(reference, item), flatten(reference, again.text)];
    if (after === before) continue;
    const isOwn = base.exported === base.applied && broughtBy(comparison, reference, before, after);
    const isRequested = connection.profiles.ofBranch.length > 0 && profilesIn(base.rules)[1] !== profilesIn(rules)[1];
    const retranslated = isOwn ? (isRequested ? 'requested' : 'upgraded') : base.retranslated;
    state.base = { ...base, exported: versionOf(blobId(again.text), mediaBlobOf(base.exported)), retranslated };
    state.text = again.text;
  }
  // Only the new profiles had these read. What else differs, such as an address that the site has left, is no edit either.
  const isMerelyReread = (item: ItemState) =>
    isOutdated(item) &&
    isUntouched(item) &&
    settingsIn(item.base?.rules) === settingsIn(rules) &&
    mediaBlobOf(item.live) === mediaBlobOf(item.base?.exported);
  await takeAsUnedited(comparison, outdated.filter(isMerelyReread));
  for (const { base, reference, live, branch } of items.values()) {
    const message = 'A profile now covers more of it. That is no edit, and the next commit from this site records it.';
    if (base?.retranslated && live !== branch) context.warnings.add('newly_translated', message, pathOf(reference));
  }
}

/** Whether the first thing that reads differently now came into Git from this site. */
function broughtBy({ history, connection }: Comparison, reference: string, before: string, after: string): boolean {
  let parting = 0;
  while (parting < before.length && before[parting] === after[parting]) parting++;
  const passage = before.slice(Math.max(0, parting - CONTEXT), parting) + /^\w*/.exec(before.slice(parting));
  const change = history.blame(reference, (item: Item) => printFlatItem(reference, item).includes(passage));
  return change !== undefined && sitesOf(change.commit).includes(connection.site.name);
}
