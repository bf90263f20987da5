import { groupBy, type Item, Profiles, pathOf, sectionOf } from '@galley/content';
import type { Triple } from '../../state/merges.ts';
import type { Version } from '../../state/version.ts';
import { ownerOfRow } from '../row-parts.ts';
import { readItemIfValid, type Snapshot, storeItem } from '../snapshot.ts';
import type { ConflictLedger, Side } from './conflict-ledger.ts';

/**
 * Merges the rows of plugins' tables that have one key and no common version. Two forms from one template look like
 * copies, so any difference is for a person to decide. A row and its parts are decided as one, and never mixed.
 */
export function mergeUnrelatedRows(
  triples: Map<string, Triple>,
  rest: Snapshot,
  ledger: ConflictLedger,
): Map<string, Version | undefined> {
  const versions = new Map<string, Version | undefined>();
  const added = [...triples].filter(([reference, { base }]) => !base && sectionOf(reference)?.kind === 'table');
  const namesakes = new Set(added.flatMap(([reference, { ours, theirs }]) => (ours && theirs ? reference : [])));
  if (namesakes.size === 0) return versions;

  const profiles = Profiles.of(rest.project());
  const versionOn = (side: Side, reference: string) => triples.get(reference)?.[side];
  const itemOn = (side: Side, reference: string) => readItemIfValid(rest.store, reference, versionOn(side, reference));
  const wholeOf = (reference: string) => {
    const ownerOn = (side: Side) => ownerOfRow(profiles, reference, () => itemOn(side, reference));
    return [ownerOn('ours'), ownerOn('theirs')].find((owner) => owner && namesakes.has(owner)) ?? reference;
  };

  for (const [whole, members] of groupBy(new Map(added).keys(), wholeOf)) {
    const differing = members.filter((member) => versionOn('ours', member) !== versionOn('theirs', member));
    const [ours, theirs] =
      namesakes.has(whole) && differing.length > 0 ? [itemOn('ours', whole), itemOn('theirs', whole)] : [];
    if (!ours || !theirs) continue;
    const parts = differing.filter((member) => member !== whole);
    const shown = (side: Side, item: Item) =>
      members.length > 1 ? { ...item, differingParts: parts.flatMap((part) => itemOn(side, part) ?? []) } : item;
    const resolution = ledger.add(pathOf(whole), {
      place: '',
      label: 'Each side made its own item with this title',
      kind: 'unrelated',
      base: undefined,
      ours: shown('ours', ours),
      theirs: shown('theirs', theirs),
      canKeepBoth: ledger.apart !== undefined,
      canEdit: members.length === 1,
    });
    if (resolution?.take === 'both') ledger.apart?.push(...members.filter((member) => namesakes.has(member)));
    for (const member of members)
      versions.set(member, versionOn(resolution?.take === 'theirs' ? 'theirs' : 'ours', member));
    if (resolution?.take === 'value')
      versions.set(whole, storeItem(rest.store, whole, resolution.value as Item, versionOn('ours', whole)));
  }
  return versions;
}
