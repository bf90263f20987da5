import { createHash } from 'node:crypto';
import type { Conflict, Resolution, Resolutions } from '@galley/merge';
import type { Triple } from '../../state/merges.ts';

export type Side = 'ours' | 'theirs';

export type ConflictDetails = Omit<Conflict, 'kind'> & { kind: string };

export interface FoundConflict {
  path: string;
  conflict: ConflictDetails;
  /** What to merge again in order to check a resolution. Absent where the conflict is not inside one file. */
  versions: Triple | undefined;
  signature: string;
}

/** The conflicts of one run of a merge. A resolution holds for as long as all three sides of its conflict are the same. */
export class ConflictLedger {
  readonly found: FoundConflict[] = [];
  /** The items of which both sides are to be kept. Undefined unless the caller can move one of the two aside. */
  apart: string[] | undefined;
  readonly #assumed = new Map<string, Resolution>();

  constructor(private readonly resolutions: ReadonlyMap<string, Resolution> = new Map()) {}

  /** Answers a conflict before it is found, since an earlier answer implies it. */
  assume(path: string, place: string, resolution: Resolution): void {
    this.#assumed.set(`${path} ${place}`, resolution);
  }

  add(path: string, conflict: ConflictDetails, versions?: Triple): Resolution | undefined {
    const { place, base, ours, theirs } = conflict;
    if (this.#assumed.has(`${path} ${place}`)) return this.#assumed.get(`${path} ${place}`);
    const signature = createHash('sha1').update(JSON.stringify({ path, place, base, ours, theirs })).digest('hex');
    this.found.push({ path, conflict, versions, signature });
    return this.resolutions.get(signature);
  }

  /** Records the conflicts inside a file, and gives their resolutions by place. */
  addAll(path: string, conflicts: Conflict[], versions: Triple): Resolutions {
    return new Map(
      conflicts.flatMap((conflict) => {
        const resolution = this.add(path, conflict, versions);
        return resolution ? [[conflict.place, resolution]] : [];
      }),
    );
  }

  /** Records a conflict that takes one side whole. */
  choose(path: string, clash: Omit<ConflictDetails, 'canKeepBoth' | 'canEdit'>): Side {
    return this.add(path, { ...clash, canKeepBoth: false, canEdit: false })?.take === 'theirs' ? 'theirs' : 'ours';
  }

  get allResolved(): boolean {
    return this.found.every(({ signature }) => this.resolutions.has(signature));
  }
}

/** The side that stands without a merge, if one does. */
export function obviousSide({ base, ours, theirs }: Triple): Side | undefined {
  if (ours === theirs || base === theirs) return 'ours';
  return base === ours ? 'theirs' : undefined;
}

export function mapTriple<T>(triple: Triple, map: (version: string) => T): Record<keyof Triple, T | undefined> {
  const of = (version: string | undefined) => (version === undefined ? undefined : map(version));
  return { base: of(triple.base), ours: of(triple.ours), theirs: of(triple.theirs) };
}
