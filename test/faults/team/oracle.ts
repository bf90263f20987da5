import type { OutputOf } from '@galley/sync';
import { danglingIn, marksIn, namesIn, type Thing } from './reading.ts';

type Conflict = OutputOf<'listConflicts'>['conflicts'][number];

export interface Change {
  added: string[];
  removed: string[];
}

export const without = (some: string[], others: string[]) => some.filter((one) => !others.includes(one));
export const changeOf = (before: string[], after: string[]): Change => ({
  added: without(after, before),
  removed: without(before, after),
});
export const changed = (marks: string[], { added, removed }: Change) => [...without(marks, removed), ...added];
export const show = ({ added, removed }: Change) =>
  [...added.map((mark) => ` +${mark}`), ...removed.map((mark) => ` -${mark}`)].join('');

/** How far one step may depart from the marks that are expected of it. */
export class Leeway {
  readonly mayLack: string[] = [];
  readonly mayHave: string[] = [];
  readonly mayDouble: string[] = [];

  either(marks: string[]): this {
    this.mayLack.push(...marks);
    this.mayHave.push(...marks);
    return this;
  }
}

/**
 * Judges each step by what it reads from tables and with native Git. From the product it takes only the questions that
 * it asked, since a person's answer to one is the only thing that excuses a loss.
 */
export class Oracle {
  readonly story: string[] = [];
  readonly counts = new Map<string, number>();
  /** Marks that a decision put in two places. To lose one of those is not to lose the mark, so they go unjudged. */
  readonly #doubled = new Set<string>();
  /** References that a person left dangling, and the objects over which a person decided. */
  readonly #accepted = new Set<string>();

  tell(line: string): void {
    this.story.push(line);
  }

  count(what: string): void {
    this.counts.set(what, (this.counts.get(what) ?? 0) + 1);
  }

  fail(fault: string): never {
    throw new Error(`${fault}\n\n${this.story.join('\n')}`);
  }

  /** The side that is not taken may lose its marks, and the side that is taken may bring back or repeat its own. */
  resolved({ ours, theirs, kind }: Conflict, take: 'ours' | 'theirs' | 'both', leeway: Leeway): void {
    const kept = { ours: [ours], theirs: [theirs], both: [ours, theirs] }[take];
    leeway.mayLack.push(...without(marksIn([ours, theirs]), marksIn(kept)));
    leeway.mayHave.push(...marksIn(kept));
    leeway.mayDouble.push(...marksIn(kept));
    const objects = (sides: unknown[]) => namesIn(sides.map((side) => (side as { excerpt?: unknown })?.excerpt));
    this.accept(without(objects([ours, theirs]), objects(kept)));
    // An item that is kept whole brings its references, though what they name may have gone with it.
    if (['edit_delete', 'deleted_in_use'].includes(kind)) this.accept(without(namesIn(kept), objects(kept)));
    if (kind === 'deleted_in_use' && kept[0] == null) this.accept(namesIn([ours, theirs]));
  }

  acceptDoubles(marks: string[]): void {
    for (const [at, mark] of marks.entries()) if (marks.indexOf(mark) !== at) this.#doubled.add(mark);
  }

  /** Takes references as "user>meant", or names, which stand for every reference to them. */
  accept(dangling: string[]): void {
    for (const one of dangling) this.#accepted.add(one);
  }

  isAccepted = (one: string): boolean => this.#accepted.has(one) || this.#accepted.has(one.split('>')[1]);

  /**
   * A site or a branch has exactly the expected marks, each once. One that is missing is a lost edit. One too many was
   * removed and has come back, or belongs to another branch or to the origin of a clone, and so is not released here.
   */
  expectMarks(place: string, found: string[], expected: string[], leeway = new Leeway()): void {
    this.acceptDoubles(found.filter((mark) => leeway.mayDouble.includes(mark)));
    const { added, removed } = changeOf(expected, found);
    const faults = {
      lost: without(removed, leeway.mayLack),
      'back, or not released': without(added, leeway.mayHave),
      doubled: found.filter((mark, at) => found.indexOf(mark) !== at),
    };
    for (const [fault, marks] of Object.entries(faults)) {
      const judged = without(marks, [...this.#doubled]);
      if (judged.length > 0) this.fail(`On ${place}, ${fault}: ${judged.join(', ')}`);
    }
  }

  /** Each reference leads to the object that it means, unless it is `excused` or a person has accepted that. */
  expectNoDangling(place: string, things: Thing[], excused: string[] = []): void {
    const dangling = without(danglingIn(things), excused).filter((one) => !this.isAccepted(one));
    if (dangling.length > 0) this.fail(`On ${place}, dangling: ${dangling.join(', ')}`);
  }

  /** No draft and no postponed post is public. */
  expectNothingEarly(place: string, things: Thing[]): void {
    const early = things.filter(({ embargo, status }) => embargo && status === 'publish');
    if (early.length > 0) this.fail(`On ${place}, published too early: ${early.map(({ name }) => name).join(', ')}`);
  }

  /** An object that stays on a site keeps its ID, which its comments and its visitors' links depend on. */
  expectSameObjects(place: string, before: Thing[], after: Thing[]): void {
    const idsOf = (things: Thing[], name: string) => things.flatMap((one) => (one.name === name ? one.id : []));
    for (const { name } of before) {
      const [was, is] = [idsOf(before, name), idsOf(after, name)];
      if (is.length > 0 && !is.some((id) => was.includes(id)) && !this.#accepted.has(name))
        this.fail(`On ${place}, another object: ${name} was ${was} and is ${is}`);
    }
  }
}
