import { groupBy } from '@galley/content';
import { SIDES, type Side, type Sides } from '../versions.ts';
import { allOf, type Element } from './adapter.ts';

export const sameElements = (a: Element[], b: Element[]): boolean =>
  a.length === b.length &&
  a.every(({ own, children }, index) => own === b[index]?.own && sameElements(children, b[index].children));

/** How often each element occurs. One with no ID goes by its content, if it holds nothing. */
function census(elements: Element[]): Map<string, number> {
  const known = allOf(elements).filter(({ id, children }) => id !== undefined || children.length === 0);
  const groups = groupBy(known, ({ id, own }) => (id === undefined ? `=${own}` : `#${id}`));
  return new Map([...groups].map(([key, group]) => [key, group.length]));
}

/** Checks merged trees against the versions that they came from, with no help from the merge's own matching. */
export class Soundness {
  readonly #counts: Record<Side | 'base', Map<string, number>>;
  readonly #containers: Set<string>;
  readonly #nestings: Set<string>;

  constructor({ base = [], ours, theirs }: Sides<Element[]>) {
    this.#counts = { base: census(base), ours: census(ours), theirs: census(theirs) };
    const all = [...base, ...ours, ...theirs];
    this.#containers = new Set(allOf(all).flatMap(({ type, children }) => (children.length > 0 ? [type] : [])));
    this.#nestings = new Set(this.#nestingsIn(all, ''));
  }

  hasNoneTwice(merged: Element[]): boolean {
    return [...census(merged)].every(([key, count]) => count === 1 || key.startsWith('='));
  }

  /** `winners` are the sides that lost no conflict, so that all they added must be there. */
  hasEachOnce(merged: Element[], winners: readonly Side[]): boolean {
    const { base, ours, theirs } = this.#counts;
    const counts = census(merged);
    return [...new Set([...ours.keys(), ...theirs.keys()])].every((key) => {
      const count = counts.get(key) ?? 0;
      const inBoth = SIDES.every((side) => this.#counts[side].get(key) === 1);
      if (key.startsWith('=')) return !inBoth || base.get(key) !== 1 || count === 1;
      const isDue = inBoth || (!base.has(key) && winners.some((side) => this.#counts[side].has(key)));
      return isDue ? count === 1 : count <= 1;
    });
  }

  /** Equal widgets with no IDs, such as spacers, are no more than the two sides' additions explain. */
  hasNoExtras(merged: Element[]): boolean {
    const widgets = allOf(merged).filter(({ id, type }) => id === undefined && !this.#containers.has(type));
    return [...census(widgets)].every(([key, count]) => {
      const [base = 0, ours = 0, theirs = 0] = Object.values(this.#counts).map((counts) => counts.get(key));
      return count <= Math.max(1, ours, theirs, ours + theirs - base);
    });
  }

  /** A builder shows a widget only in a column, and a column only in a row. The versions tell what may hold what. */
  isWellNested(merged: Element[]): boolean {
    return this.#nestingsIn(merged, '').every((nesting) => this.#nestings.has(nesting));
  }

  #nestingsIn(elements: Element[], holder: string): string[] {
    return elements.flatMap(({ type, children }) => [
      `${holder} > ${this.#containers.has(type) ? type : ''}`,
      ...this.#nestingsIn(children, type),
    ]);
  }
}
