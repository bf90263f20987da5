import { attachmentSection, type Section, sectionOf } from '@galley/content';
import type { LivePost } from '@galley/wordpress';
import { Snapshot } from '../../branch/snapshot.ts';
import type { Comparison } from '../../site/compare/comparison.ts';
import type { ItemState } from '../../site/compare/item-state.ts';
import type { Version } from '../../state/version.ts';

type Versions = Pick<ItemState, 'base' | 'live' | 'branch'>;

/** The kinds of posts that editors can send: those that both sites track. Media goes with the posts that use it. */
export function sendableSections(source: Comparison, target: Comparison): Section[] {
  const onTarget = new Set([...target.connection.sections].map(({ folder }) => folder));
  return [...source.connection.sections].filter(
    (section) => section.kind === 'post' && section !== attachmentSection && onTarget.has(section.folder),
  );
}

/** The ID of an item's post, also if that is in the trash. Zero if it has none. */
export const postIdOf = ({ object, row }: ItemState): number => Number(object?.id ?? row?.id ?? 0);

/** What the target has of each of the source's posts. A post that it lacks altogether needs no entry. */
export function livePostsOf(source: Comparison, target: Comparison): LivePost[] {
  const folders = new Set(sendableSections(source, target).map(({ folder }) => folder));
  const posts = new Map<number, LivePost>();
  const shared = lastSharedBy(source, target);
  for (const item of source.items.values()) {
    const [id, there] = [postIdOf(item), target.items.get(item.reference)];
    // A row may still name a post that is another item's by now.
    if (!folders.has(item.section.folder) || !id || !there?.object || (posts.has(id) && !item.object)) continue;
    const { fingerprint, arrival } = arrivedFingerprint(item, there, shared.get(item.reference));
    posts.set(id, [id, fingerprint, Number(there.object.id), arrival === 'edited' ? 'edited' : '']);
  }
  for (const [reference, { id }] of source.lookup.objects) {
    if (folders.has(sectionOf(reference)?.folder ?? '') && source.connection.local.ignores(reference))
      posts.set(Number(id), [Number(id), '', 0, 'ignored']);
  }
  return [...posts.values()];
}

/** The items as they were when the two sites' branches last met. */
function lastSharedBy({ branch: source }: Comparison, { branch: target }: Comparison): Snapshot['items'] {
  if (source.head === target.head) return source.snapshot.items;
  const [base] = source.head && target.head ? target.repository.mergeBases(target.head, source.head) : [];
  return new Snapshot(target, base).items;
}

/** If the post has an edit that the target lacks, the fingerprint from before it lets the site notice an undo. */
function arrivedFingerprint(item: ItemState, there: ItemState, shared: Version | undefined) {
  const { object, row, base, live } = item;
  const now = live && arrivalOf(live, item, there, shared);
  if (object && now) return { fingerprint: object.fingerprint, arrival: now };
  const isExact = row && /^\w{32}$/.test(row.fingerprint) && row.fingerprint !== object?.fingerprint && !base?.stale;
  const before = isExact && base?.exported ? arrivalOf(base.exported, item, there, shared) : undefined;
  return { fingerprint: before && row ? row.fingerprint : '', arrival: before };
}

/**
 * Whether the target has got this version of the source's item, and whether it has been edited there since. `shared` is
 * the item's last version that the branches of both have.
 */
export function arrivalOf(
  version: Version,
  item: Versions,
  there: Versions,
  shared: Version | undefined,
): 'same' | 'edited' | undefined {
  const isUnedited = version === item.base?.exported;
  // A site's export differs from the branch's file where WordPress could not take a value.
  const names = isUnedited ? [version, item.base?.applied] : [version];
  const got = [there.live, there.base?.applied, there.base?.exported].filter((one) => one !== undefined);
  if (got.some((one) => names.includes(one)))
    return names.includes(there.live) || there.live === there.base?.exported ? 'same' : 'edited';
  // The target's branch has taken the source's version in and moved on, and the target has moved with it.
  const isTakenIn = isUnedited && item.base?.applied !== undefined && item.branch === shared;
  return isTakenIn && there.branch && got.includes(there.branch) ? 'edited' : undefined;
}
