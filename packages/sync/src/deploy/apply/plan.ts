import { createHash } from 'node:crypto';
import { pathOf, THEME_REFERENCE } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { selectItems } from '../../branch/selection.ts';
import { DEFINES_A_NAME } from '../../branch/shared-names.ts';
import { notAFileError } from '../../branch/snapshot.ts';
import type { Comparison } from '../../site/compare/comparison.ts';
import { templateFinder, templatesBySlug } from '../../site/compare/named-templates.ts';
import { changedParts } from '../../site/compare/row-parts.ts';
import type { Holds } from '../holds.ts';
import { faultsFromGitEdits } from './git-edit-faults.ts';
import { withoutHeld } from './held-steps.ts';
import { stillInUse, type Use, usesOfRemoved } from './in-use.ts';
import { broughtAlong, unappliedNames, warnOfLinksLeftBehind, warnOfPagesBroughtAlong } from './left-behind.ts';
import { itemsOfNewTypes } from './new-types.ts';
import { bothChanged, massRemovals, type Obstacle, takenSlugs, unexportable, usesOfTrashed } from './obstacles.ts';
import { isToBeWritten } from './overwriting.ts';
import { prepareStep, type Step } from './step.ts';
import { warnOfUntranslatedIds } from './untranslated-ids.ts';

export interface PlanOptions {
  force?: boolean | undefined;
  prune?: boolean | undefined;
  only?: string[] | undefined;
  holds?: Holds | undefined;
}

export interface Plan {
  /** The same for as long as the same versions would replace the same versions. */
  id: string;
  steps: Step[];
  blocked: Obstacle[];
  /** What still refers to the items that it removes. */
  uses: Use[];
  force: boolean;
  /** Items that are written once a step has defined their type, each with the item of that step. */
  waiting: Map<string, string>;
}

export async function planApply(comparison: Comparison, options: PlanOptions): Promise<Plan> {
  const { items, branch, connection, scope, indexStamp } = comparison;
  const { force = false, only } = options;
  if (scope.obstacles.size > 0 && !only) throw notAFileError([...scope.obstacles], 'Nothing was written.');
  // An empty branch says nothing about what a site should have.
  const prune = options.prune && branch.snapshot.items.size > 0;
  for (const item of prune ? comparison.autoCreated : []) items.set(item.reference, item);

  const ofNewTypes = itemsOfNewTypes(comparison);
  const named = selectItems([...items.keys(), ...ofNewTypes.keys()], only, connection.site.domains);
  const chosen = new Set(named);
  const findTemplate = templateFinder(comparison);
  const steps = new StepCollector();
  const parts = only && changedParts(comparison);
  const newNames = only && unappliedNames(comparison);
  for (const reference of chosen) {
    for (const part of parts?.get(reference) ?? []) chosen.add(part.reference);
    const item = items.get(reference);
    if (!item) {
      chosen.add(ofNewTypes.get(reference) as string);
      continue;
    }
    if (reference === THEME_REFERENCE || !isToBeWritten(item, { prune, force })) continue;
    const step = steps.add(() => prepareStep(comparison, item, item.branch, { applied: item.branch, ...indexStamp }));
    if (!step || !only) continue;
    const { slug, terms = {} } = branch.snapshot.itemIfValid(reference) ?? {};
    const bySlug = templatesBySlug(item.section.type, slug);
    for (const needed of [...step.needs, ...Object.values(terms as object).flat()])
      if (ofNewTypes.has(needed)) chosen.add(needed);
    for (const needed of [...broughtAlong(comparison, step), ...[...step.templates, ...bySlug].flatMap(findTemplate)])
      if (items.has(needed) && !items.get(needed)?.object) chosen.add(needed);
    for (const definer of newNames?.neededBy(reference, item.branch) ?? []) {
      if (!chosen.has(definer)) comparison.context.warnings.add('brought_along', DEFINES_A_NAME, pathOf(definer));
      chosen.add(definer);
    }
  }
  const prepared = withoutHeld(
    comparison,
    steps.finish(connection.site.name),
    options.holds ?? new Map(),
    Boolean(only),
  );
  if (only) {
    warnOfLinksLeftBehind(comparison, prepared);
    warnOfPagesBroughtAlong(comparison, prepared, named);
  }

  await warnOfUntranslatedIds(comparison, prepared);
  const faults = await faultsFromGitEdits(comparison, prepared);
  for (const { code, path, reason } of force ? faults : [])
    comparison.context.warnings.add(code, `It ${reason}.`, path);
  const forceable = force
    ? []
    : [
        ...(await bothChanged(comparison, prepared)),
        ...massRemovals(comparison, prepared),
        ...usesOfTrashed(comparison, prepared),
        ...faults,
      ];
  const waiting = new Map([...ofNewTypes].filter(([reference]) => chosen.has(reference)));
  return finishPlan(comparison, prepared, forceable, force, waiting);
}

/** Adds the obstacles that any write to a site can meet. `force` lifts those that it is safe to overrule. */
export async function finishPlan(
  comparison: Comparison,
  steps: Step[],
  forceable: Obstacle[],
  force: boolean,
  waiting = new Map<string, string>(),
): Promise<Plan> {
  const outline = steps.map(({ item, version }) => `${item.reference} ${item.live} ${version}`).sort();
  for (const reference of waiting.keys())
    outline.push(`${reference} ${comparison.branch.snapshot.items.get(reference)}`);
  const id = createHash('sha256')
    .update(JSON.stringify([comparison.connection.site.name, outline]))
    .digest('hex')
    .slice(0, 16);
  const uses = await usesOfRemoved(comparison, steps);
  const blocked = [
    ...(force ? [] : forceable),
    ...stillInUse(comparison, uses, force),
    ...takenSlugs(comparison, steps),
    ...unexportable(steps),
  ];
  return { id, steps, blocked, uses, force, waiting };
}

/** Gathers the steps, and every reason why some cannot be taken, so that one run reports them all. */
export class StepCollector {
  readonly #steps: Step[] = [];
  readonly #errors = new Map<string, GalleyError>();

  add(prepare: () => Step): Step | undefined {
    try {
      this.#steps.push(prepare());
      return this.#steps.at(-1);
    } catch (error) {
      if (!(error instanceof GalleyError)) throw error;
      this.#errors.set(error.message, error);
      return undefined;
    }
  }

  finish(site: string): Step[] {
    const errors = [...this.#errors.values()];
    const [first] = errors;
    if (!first) return this.#steps;
    const lines = errors.slice(0, 20).map(({ message }) => message.replace(' Nothing was changed.', ''));
    if (errors.length > lines.length) lines.push(`And ${errors.length - lines.length} more.`);
    throw new GalleyError({
      ...first.toJSON(),
      message: `${lines.join('\n')}\nNothing was written to ${site}.`,
      details: { problems: errors.slice(0, 200).map((error) => error.toJSON()) },
    });
  }
}
