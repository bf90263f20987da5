import { diffItem, titleOfItem } from '@galley/merge';
import { changeBetween, jsonBlobOf, mediaBlobOf, type Version } from '../state/version.ts';
import { describeChange } from './changes.ts';
import { readItem, readItemIfValid, type Snapshot } from './snapshot.ts';

export type Versions = Map<string, Version>;

/** `snapshot` gives the objects and the profiles. */
export function diffItems(snapshot: Snapshot, before: Versions, after: Versions, references: string[]) {
  const { store } = snapshot;
  const titles = new Map<string, string | undefined>();
  const titleOf = (reference: string): string | undefined => {
    if (!titles.has(reference)) {
      const version = [after.get(reference), before.get(reference)].find(
        (version) => version && store.draft.has(jsonBlobOf(version)),
      );
      const item = readItemIfValid(store, reference, version);
      titles.set(reference, item && titleOfItem(reference, item));
    }
    return titles.get(reference);
  };
  return references.map((reference) => {
    const [was, is] = [before.get(reference), after.get(reference)];
    const [old, current] = [was, is].map((version) => (version ? readItem(store, reference, version) : undefined));
    const { changes, summary } = diffItem(reference, old, current, titleOf, snapshot.profiles());
    const replaced = was !== undefined && is !== undefined && mediaBlobOf(was) !== mediaBlobOf(is);
    return {
      ...describeChange(reference, changeBetween(was, is)),
      title: titleOf(reference) ?? reference,
      summary: [...summary, ...(replaced ? [{ kind: 'field' as const, text: 'Replaced the file' }] : [])],
      changes: [
        ...changes,
        ...(replaced ? [{ field: 'media', before: mediaBlobOf(was), after: mediaBlobOf(is) }] : []),
      ],
    };
  });
}
