import { GalleyError } from '@galley/errors';
import { SIDES, type Side, sameValue } from './versions.ts';

export type Resolution = { take: 'ours' | 'theirs' | 'both' } | { take: 'value'; value: unknown };
export type Resolutions = ReadonlyMap<string, Resolution>;

export type ConflictKind = 'field' | 'text' | 'attribute' | 'edit_delete' | 'insertion' | 'move';

export interface Conflict {
  /** Unique within the item, and the same whatever is resolved. Empty for the whole item. */
  place: string;
  /** For people: "Paragraph 2 of 5". */
  label: string;
  kind: ConflictKind;
  /** JSON values, undefined where absent. Content is its markup as one string. */
  base: unknown;
  ours: unknown;
  theirs: unknown;
  /** A merge word by word, valid as a resolution's value. */
  suggestion?: unknown;
  canKeepBoth: boolean;
  /** False where the versions describe places, so that there is no value to edit. */
  canEdit: boolean;
}

type Clash = Pick<Conflict, 'kind' | 'base' | 'ours' | 'theirs'> & Partial<Omit<Conflict, 'place'>>;

interface Ledger {
  conflicts: Conflict[];
  resolutions: Resolutions;
  hasBase: boolean;
  /** Used for a conflict that has no resolution. */
  favoured: Side;
}

/** A place in an item. A merge reports its conflicts here, and learns how they are resolved. */
export class Scope {
  private constructor(
    private readonly ledger: Ledger,
    readonly place: string,
    readonly label: string,
  ) {}

  static root(label: string, hasBase: boolean, resolutions: Resolutions = new Map()): Scope {
    return new Scope({ conflicts: [], resolutions, hasBase, favoured: 'ours' }, '', label);
  }

  /** For working out what one side's version of a larger conflict is. */
  static favouring(side: Side): Scope {
    return new Scope({ conflicts: [], resolutions: new Map(), hasBase: true, favoured: side }, '', '');
  }

  get conflicts(): Conflict[] {
    return this.ledger.conflicts;
  }

  /** Whether the sides have a common ancestor. If not, an absent base says nothing about who changed what. */
  get hasBase(): boolean {
    return this.ledger.hasBase;
  }

  key(key: string, label = `${this.label} › ${key}`): Scope {
    const escaped = key.replace(/[.:\\"]/g, '\\$&') || '""';
    return new Scope(this.ledger, this.place ? `${this.place}.${escaped}` : escaped, label);
  }

  at(position: string, label: string): Scope {
    return new Scope(this.ledger, this.place ? `${this.place}:${position}` : position, label);
  }

  /** Records a conflict, and tells how it is resolved. */
  decide(clash: Clash): Resolution {
    const { suggestion, label = this.label, canKeepBoth = false, canEdit = true, ...rest } = clash;
    const offer = suggestion === undefined ? {} : { suggestion };
    this.ledger.conflicts.push({ place: this.place, label, ...rest, ...offer, canKeepBoth, canEdit });
    const resolution = this.ledger.resolutions.get(this.place) ?? { take: this.ledger.favoured };
    if (resolution.take === 'both' && !canKeepBoth) throw this.invalid('there is room for only one of the two');
    if (resolution.take !== 'value') return resolution;
    const side = SIDES.find((side) => sameValue(clash[side], resolution.value));
    if (side) return { take: side };
    if (!canEdit) throw this.invalid('it takes ours or theirs, and no edited value');
    return resolution;
  }

  /** Records a conflict between two values, and returns the one that is chosen. */
  settle(clash: Clash, both?: unknown): unknown {
    const resolution = this.decide({ ...clash, canKeepBoth: both !== undefined });
    if (resolution.take === 'value') return resolution.value;
    return resolution.take === 'both' ? both : clash[resolution.take];
  }

  /** Reads a resolution's value as text: a string, its lines, or nothing. */
  text(value: unknown): string | undefined {
    if (value === undefined || value === null) return undefined;
    if (typeof value === 'string') return value;
    if (Array.isArray(value) && value.every((line) => typeof line === 'string')) return value.join('\n');
    throw this.invalid('the value must be text');
  }

  invalid(reason: string, cause?: unknown): GalleyError {
    return new GalleyError({
      code: 'invalid_resolution',
      kind: 'usage',
      message: `${this.label} cannot be resolved that way: ${reason.replace(/\.$/, '')}.`,
      hint: 'Take ours or theirs, or correct the value and resolve the conflict again.',
      details: { place: this.place },
      cause,
    });
  }
}
