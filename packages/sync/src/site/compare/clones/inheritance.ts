import { attachmentSection, pathOf } from '@galley/content';
import { cli, combine, guidance } from '@galley/errors';
import { blobId } from '@galley/repository';
import { CommitRange } from '../../../branch/history/commit-range.ts';
import { spelledLike } from '../../../branch/respelling.ts';
import { mediaBlobOf, versionOf } from '../../../state/version.ts';
import type { Comparison } from '../comparison.ts';
import { type ItemState, LEFT_OUT } from '../item-state.ts';
import { exportAll } from '../live.ts';
import { undoSearchReplace } from './search-replace.ts';

/** Makes what a copy came with the base of each item, so that only what was done since is its own work. */
export async function useInheritedBases(comparison: Comparison): Promise<void> {
  const { clone, items, lookup } = comparison;
  const returned = takeBackOwnWork(comparison);
  if (!clone || clone.inherited.length === 0) return;
  const byKey = new Map(clone.inherited.map((entry) => [entry.key, entry]));
  const heirs = [...items.values()].flatMap((item) => {
    const { section, object, reference, problem } = item;
    // Without an index row, only the lookup knows which object a removed item was.
    const id = object?.id ?? (item.row ? undefined : lookup.idOf(reference)?.toString());
    const entry = id === undefined ? undefined : clone.entryFor(section, id);
    const formerKey = comparison.baseline.moved.get(reference)?.from ?? reference;
    return problem || returned.has(item)
      ? []
      : { item, entry: entry ?? (item.base ? byKey.get(formerKey) : undefined) };
  });
  const present = heirs.filter(({ entry }) => entry?.rows);
  const exports = await exportAll(
    lookup,
    present.map(({ item, entry }) => ({ reference: item.reference, rows: entry?.rows })),
  );
  for (const [at, { item, entry }] of present.entries()) {
    const exported = exports[at];
    if (exported && 'text' in exported) rebase(comparison, item, undoSearchReplace(comparison, item, exported.text));
    if (!item.object) item.formerId = entry?.object?.id;
  }
  for (const { item, entry } of heirs) if (entry && !entry.rows) rebase(comparison, item, undefined);
  recogniseCommitted(comparison);
}

/** Without its index, a copy takes all that it came with for uncommitted. What the branch once had was committed. */
function recogniseCommitted({ items, branch }: Comparison): void {
  const doubtful = [...items.values()].filter(
    ({ base, branch }) => base?.inherited && !base.applied && base.exported && base.exported !== branch,
  );
  if (doubtful.length === 0 || !branch.head) return;
  const history = new CommitRange(branch, branch.head, undefined, new Set(doubtful.map(({ reference }) => reference)));
  for (const item of doubtful) {
    const { reference, base } = item;
    if (base && history.had(reference, base.exported))
      item.base = { ...base, applied: base.exported, inherited: undefined };
  }
}

/** After a copy there and back, what the other site inherited from this one is this one's uncommitted work again. */
function takeBackOwnWork({ items, connection }: Comparison): Set<ItemState> {
  const returned = new Set<ItemState>();
  for (const item of items.values()) {
    const { base } = item;
    if (base?.inherited !== connection.site.name) continue;
    item.base = { ...base, exported: base.applied, inherited: undefined, stale: true };
    returned.add(Object.assign(item, { text: undefined, unsaved: true }));
  }
  return returned;
}

function rebase(comparison: Comparison, item: ItemState, inheritedText: string | undefined): void {
  const text = inheritedText && spelledLike(item.reference, inheritedText, [item.base?.exported, item.live]);
  const exported = text && versionOf(blobId(text), mediaBlobOf(item.base?.exported ?? item.live));
  if (exported === item.base?.exported) return;
  const inherited = comparison.clone?.origin.name;
  item.base = { ...(item.base ?? comparison.indexStamp), exported, inherited, pending: undefined, stale: true };
  Object.assign(item, { text, unsaved: true });
}

/** Until the origin is committed, nobody can tell whether it still wants what the copy inherited. */
export function holdBackInherited({ clone, items, context, connection }: Comparison): void {
  const origin = clone?.origin.name ?? 'the site that it was copied from';
  const commitOrigin = guidance({
    advice: `Commit ${origin}`,
    hint: clone ? cli`Run ${{ action: 'commit', site: origin }}` : `Run \`galley commit ${origin}\``,
  });
  const held = {
    code: 'inherited',
    message: combine`It came with the copy of ${origin}, which has not committed it, so ${LEFT_OUT}. ${commitOrigin} first.`,
  };
  if (clone && connection.site.attachments === 'referenced')
    for (const file of filesOfInherited(items)) file.held = held;
  for (const item of items.values()) {
    const { base, live, branch, status } = item;
    if (clone && status === 'clean' && item.object?.missing && mediaBlobOf(branch)) {
      const message = `Its file is missing from ${connection.site.name}. An apply restores it from Git.`;
      context.warnings.add('file_missing', message, pathOf(item.reference));
      item.status = 'unapplied';
    }
    if (!base?.inherited || live === branch) continue;
    if (clone?.isSettled) {
      if (status === 'clean') item.status = 'unapplied';
    } else if (status === 'clean') {
      const byName = guidance({
        advice: 'tick the item and commit it here',
        hint: 'commit the item here with --only and its path',
      });
      const message = combine`${connection.site.name} was copied with a change to it that ${origin} had not committed, which is not its own work. ${commitOrigin}, and then apply. If ${origin} is gone, ${byName}.`;
      context.warnings.add('inherited', message, pathOf(item.reference));
    } else if (branch === undefined && base.applied === undefined) {
      item.held = held;
    }
  }
}

/** The bridge takes no stock of files that the index lacks. Those that only inherited changes show came with them. */
function filesOfInherited(items: Map<string, ItemState>): ItemState[] {
  const [inherited, own] = [new Set<string>(), new Set<string>()];
  for (const { base, live, read } of items.values())
    for (const need of read?.needs ?? []) (base?.inherited && live === base.exported ? inherited : own).add(need);
  return [...inherited].flatMap((reference) => {
    const item = items.get(reference);
    return item?.section === attachmentSection && !item.base && !item.branch && !own.has(reference) ? item : [];
  });
}
