import { groupBy, pathOf } from '@galley/content';
import { GalleyError, guidance } from '@galley/errors';
import type { OperationContext } from '../operations/context.ts';
import type { HeldRelease } from '../state/releases.ts';

/** The releases that have not shipped yet, by the references of their items. */
export type Holds = Map<string, HeldRelease>;

export function holdsOf(releases: HeldRelease[]): Holds {
  const references = ({ held }: HeldRelease) => [...Object.keys(held.items), ...held.writes];
  return new Map(releases.flatMap((release) => references(release).map((reference) => [reference, release])));
}

/** An item that is about to go to a branch or a site. */
export interface Outgoing {
  reference: string;
  needs: Iterable<string>;
  /** Whether it is not there yet in any version. */
  isNew: boolean;
  hasOwnPage: boolean;
}

/**
 * The items that must stay behind, each with its release: the held ones, and those that need a held page which is not
 * there yet. A new picture or term that the rest needs goes all the same, since nothing shows it by itself.
 */
export function heldBack(holds: Holds, outgoing: Outgoing[]): Holds {
  const behind: Holds = new Map();
  if (!outgoing.some(({ reference }) => holds.has(reference))) return behind;
  const byReference = new Map(outgoing.map((one) => [one.reference, one]));
  const uses = outgoing.flatMap(({ reference: user, needs }) => [...needs].map((need) => ({ user, need })));
  const usesOf = groupBy(uses, ({ need }) => need);

  for (const { reference, isNew, hasOwnPage } of outgoing) {
    const release = holds.get(reference);
    if (release && isNew && hasOwnPage) behind.set(reference, release);
  }
  for (const [reference, release] of behind) {
    const users = byReference.get(reference)?.isNew ? (usesOf.get(reference) ?? []) : [];
    for (const { user } of users) if (!behind.has(user)) behind.set(user, release);
  }

  const going = new Set(outgoing.filter(({ reference }) => !holds.has(reference) && !behind.has(reference)));
  for (const { needs } of going) {
    for (const needed of [...needs].flatMap((need) => byReference.get(need) ?? [])) if (needed.isNew) going.add(needed);
  }
  for (const one of outgoing) {
    const release = holds.get(one.reference);
    if (release && !going.has(one)) behind.set(one.reference, release);
  }
  return behind;
}

const describe = ({ id, message, state }: HeldRelease): string =>
  `release ${id}, "${message.split('\n')[0]}", which is ${state}`;

/** Warns of what stays behind. It stops if that is all that somebody has chosen. */
export function reportHeldBack({ warnings }: OperationContext, behind: Holds, isAllChosen: boolean): void {
  for (const [reference, release] of behind) {
    const { id, state } = release;
    if (!isAllChosen) {
      warnings.add('held_by_release', `It stays behind for ${describe(release)}.`, pathOf(reference));
      continue;
    }
    throw new GalleyError({
      code: 'held_by_release',
      kind: 'decision',
      message: `${pathOf(reference)} is held for ${describe(release)}. Nothing was written.`,
      hint: guidance({
        advice: 'Ship or cancel that release first, under Releases.',
        hint: `Run \`galley releases ${state === 'requested' ? 'approve' : 'ship'} ${id}\` to ship it now, or \`galley releases cancel ${id}\`.`,
      }),
    });
  }
}
