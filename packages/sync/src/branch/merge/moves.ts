import { renameReferences } from '@galley/content';
import type { Triple } from '../../state/merges.ts';
import { jsonBlobOf, type Version } from '../../state/version.ts';
import { type ItemAtCommit, ItemHistory } from '../history/item-history.ts';
import { type ObjectStore, readItemIfValid, type Snapshot, storeItem } from '../snapshot.ts';
import type { Side } from './conflict-ledger.ts';

function movesSince(base: Snapshot, side: Snapshot): Map<string, string> {
  const held = new Map<string, ItemAtCommit>();
  for (const [reference, version] of base.items)
    if (side.items.get(reference) !== version) held.set(reference, { version, commit: base.commit as string });
  const arrivals = [...side.items.keys()].filter((reference) => !base.items.has(reference));
  return new ItemHistory(side).movesOf(held, arrivals);
}

function renamed(store: ObjectStore, reference: string, version: Version | undefined, moves: Map<string, string>) {
  const bytes = version && store.draft.readBlob(jsonBlobOf(version));
  const stored =
    bytes && [...moves.keys()].some((from) => bytes.includes(from)) && readItemIfValid(store, reference, version);
  const item = stored && renameReferences(stored, moves);
  return item && JSON.stringify(item) !== JSON.stringify(stored) ? storeItem(store, reference, item, version) : version;
}

/** Where one side moved a file, the other side's edits to it, and its new references to it, go with it. */
export function followMoves(triples: Map<string, Triple>, base: Snapshot, sides: Record<Side, Snapshot>): void {
  const { store } = base;
  for (const [mover, other] of [
    ['theirs', 'ours'],
    ['ours', 'theirs'],
  ] as const) {
    const moves = new Map([...movesSince(base, sides[mover])].filter(([, to]) => !sides[other].items.has(to)));
    for (const [from, to] of moves) {
      const [before, stayed] = [base.items.get(from), sides[other].items.get(from)];
      triples.set(to, { ...(triples.get(to) as Triple), base: before, [other]: stayed });
      triples.set(from, { base: stayed, [other]: stayed, [mover]: sides[mover].items.get(from) } as unknown as Triple);
    }
    // Where another item has the old key now, the mover's references to that key mean the new item.
    const vacated = new Map([...moves].filter(([from]) => !sides[mover].items.has(from)));
    for (const [reference, triple] of moves.size > 0 ? triples : []) {
      if (triple[other] === triple.base) continue;
      triple.base = renamed(store, reference, triple.base, moves);
      triple[other] = renamed(store, reference, triple[other], moves);
      triple[mover] = renamed(store, reference, triple[mover], vacated);
    }
  }
}
