import { sectionOf, userReference } from '@galley/content';
import { overlayMarker, taxonomyMarker } from '../../state/index-rows.ts';
import { secretDigest, siteSecret } from '../connection/site-secrets.ts';
import type { Comparison } from './comparison.ts';
import type { ItemState } from './item-state.ts';

/** An item is unapplied again once a reference that it lacked can be resolved, or a secret in it has been replaced. */
export async function markRepairable({ items, lookup, branch, context, connection }: Comparison): Promise<void> {
  const clean = [...items.values()].filter(
    ({ status, base }) => status === 'clean' && (base?.unresolved || base?.secrets),
  );
  const wounded = clean.filter((item) => item.live !== item.branch && item.base?.unresolved);
  await lookup.learnReferences(wounded.flatMap(({ base }) => base?.unresolved ?? []));

  const isComing = (other?: ItemState) => other?.status === 'unapplied' && other.branch !== undefined && !other.object;
  const comingUsers = [...(wounded.length > 0 ? items.values() : [])]
    .filter((item) => item.section.kind === 'user' && isComing(item))
    .map(({ reference }) => userReference(String(branch.snapshot.itemIfValid(reference)?.login)));
  const present = new Set([
    ...lookup.taxonomies.map(taxonomyMarker),
    ...lookup.overlays.map(overlayMarker),
    ...comingUsers,
  ]);
  const resolves = (reference: string) =>
    present.has(reference) ||
    (sectionOf(reference) ? lookup.objects.has(reference) : lookup.idOf(reference) !== undefined) ||
    isComing(items.get(reference));
  for (const item of wounded) if (item.base?.unresolved?.some(resolves)) item.status = 'unapplied';

  const isReplaced = ([name, digest]: [string, string]) =>
    ![digest, ''].includes(secretDigest(siteSecret(context, connection.site.name, name)));
  for (const item of clean) if (Object.entries(item.base?.secrets ?? {}).some(isReplaced)) item.status = 'unapplied';
}
