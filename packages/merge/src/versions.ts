export type Side = 'ours' | 'theirs';
export const SIDES = ['ours', 'theirs'] as const;

export const otherSide = (side: Side): Side => (side === 'ours' ? 'theirs' : 'ours');

export const bySide = <T>(make: (side: Side) => T): Record<Side, T> => ({ ours: make('ours'), theirs: make('theirs') });

export interface Versions<T> {
  base: T;
  ours: T;
  theirs: T;
}

/** Something that both sides have, and that the base may lack. */
export interface Sides<T> {
  base: T | undefined;
  ours: T;
  theirs: T;
}

export function mapVersions<T, U>({ base, ours, theirs }: Versions<T>, map: (version: T) => U): Versions<U> {
  return { base: map(base), ours: map(ours), theirs: map(theirs) };
}

export function mapSides<T, U>({ base, ours, theirs }: Sides<T>, map: (version: T) => U): Sides<U> {
  return { base: base === undefined ? undefined : map(base), ours: map(ours), theirs: map(theirs) };
}

/** Undefined unless every version that is there can be read. */
export function readSides<T, U>(sides: Sides<T>, read: (version: T) => U | undefined): Sides<U> | undefined {
  const { base, ours, theirs } = mapSides(sides, read);
  if (ours === undefined || theirs === undefined) return undefined;
  return base === undefined && sides.base !== undefined ? undefined : { base, ours, theirs };
}

/** The order of keys counts, as it does in PHP. */
export function sameValue(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((one, index) => sameValue(one, b[index]));
  return isRecord(a) && isRecord(b) && sameValue(definedEntries(a), definedEntries(b));
}

const definedEntries = (record: object) => Object.entries(record).filter(([, value]) => value !== undefined);

/** The side to take as it is: the only one that changed, or either if they are equal. Undefined if they clash. */
export function sideWithAllChanges<T>(
  { base, ours, theirs }: Versions<T>,
  same: (a: T, b: T) => boolean = sameValue,
): Side | undefined {
  if (same(ours, theirs) || same(base, theirs)) return 'ours';
  return same(base, ours) ? 'theirs' : undefined;
}

/** For white space and the like, which is not worth a conflict. The choice does not depend on which side is ours. */
export function mergeLayout(versions: Sides<string>): string {
  return versions[sideWithAllChanges(versions) ?? (versions.ours < versions.theirs ? 'ours' : 'theirs')];
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
