import { Scope } from '../conflict.ts';
import { memoize } from '../memoize.ts';
import { sameItems } from '../sequence/chunks.ts';
import { createInterner } from '../sequence/interner.ts';
import { bySide, otherSide, SIDES, type Side } from '../versions.ts';
import { assemble } from './assemble.ts';
import { decideConflicts } from './decisions.ts';
import type { Matching } from './matching.ts';
import { membersOf } from './members.ts';
import { buildTree } from './node.ts';
import { type Plan, planMerge } from './plan.ts';
import { applyRival, rivalsOf } from './rivals.ts';
import type { TreeRules } from './rules.ts';

/** One way to pair the base with both sides, and the plan that follows from it. */
interface Attempt<T> {
  matchings: Record<Side, Matching<T>>;
  plan: Plan<T>;
}

/**
 * Merges again under each rival reading of a side. If one ends otherwise, the first plan was a guess, and a plan that
 * has a conflict there takes its place. Undefined if there is none such, so that only the whole content can conflict.
 */
export function crossCheck<T>(
  plan: Plan<T>,
  matchings: Record<Side, Matching<T>>,
  rules: TreeRules<T>,
): Plan<T> | undefined {
  const rivals = SIDES.flatMap((side) =>
    rivalsOf(matchings[side], matchings[otherSide(side)], rules).map((rival) => ({ side, rival })),
  ).sort((a, b) => a.rival.old.order - b.rival.old.order || a.rival.current.order - b.rival.current.order);

  const intern = createInterner();
  const outcomeOf = memoize(({ plan }: Attempt<T>) =>
    bySide((favoured) => {
      const scope = Scope.favouring(favoured);
      const { root } = buildTree(assemble(plan, decideConflicts(plan, rules, scope), rules), rules, intern);
      return { places: scope.conflicts.map(({ place }) => place), keys: root.children.map(({ key }) => key) };
    }),
  );
  let best: Attempt<T> = { matchings, plan };
  const vary = (side: Side, change: (matching: Matching<T>) => void): Attempt<T> | undefined => {
    const matchings = { ...best.matchings, [side]: best.matchings[side].copy() };
    change(matchings[side]);
    const plan = planMerge(membersOf(matchings, rules), false);
    return plan && { matchings, plan };
  };
  const stopsMore = (attempt: Attempt<T> | undefined): attempt is Attempt<T> =>
    !!attempt && outcomeOf(attempt).ours.places.length > outcomeOf(best).ours.places.length;
  const endsOtherwise = (attempt: Attempt<T>) =>
    SIDES.every((favoured) => {
      const [one, other] = [outcomeOf(attempt)[favoured], outcomeOf(best)[favoured]];
      return sameItems(one.places, other.places) && !sameItems(one.keys, other.keys);
    });

  for (const { side, rival } of rivals) {
    const olds = [rival.old, best.matchings[side].older(rival.current) ?? rival.old];
    if (olds.some((old) => best.matchings[side].isDoubted(old))) continue;
    const attempt = vary(side, (matching) => applyRival(matching, rival));
    if (attempt && !stopsMore(attempt) && !endsOtherwise(attempt)) continue;
    const stopping = [attempt, ...olds.map((old) => vary(side, (matching) => matching.doubt(old)))].find(stopsMore);
    if (!stopping) return undefined;
    best = stopping;
  }
  return best.plan;
}
