import { createHash } from 'node:crypto';
import { domainOf, groupBy, pathOf, THEME_REFERENCE } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { z } from 'zod';
import type { Comparison } from '../site/compare.ts';
import { type ItemState, isUnapplied, isUncommitted } from '../site/item-state.ts';
import { select } from '../site/selection.ts';
import { listOf } from '../wording.ts';
import { prepareStep, type Step } from './step.ts';

const MASS_REMOVAL = { items: 20, share: 0.1 };

export interface PlanOptions {
  force?: boolean | undefined;
  prune?: boolean | undefined;
  only?: string[] | undefined;
}

export const obstacle = z
  .object({
    path: z.string(),
    code: z.enum(['both_changed', 'newer_edit', 'mass_removal', 'in_use', 'slug_taken', 'unexportable']),
    reason: z.string(),
  })
  .meta({ id: 'Obstacle' });
export type Obstacle = z.infer<typeof obstacle>;

export interface Plan {
  /** The same for as long as the same versions would replace the same versions. */
  id: string;
  steps: Step[];
  blocked: Obstacle[];
}

export function planApply(comparison: Comparison, options: PlanOptions): Plan {
  const { items, branch, connection, rules } = comparison;
  const commit = branch.head ?? '';
  // An empty branch says nothing about what a site should have.
  const prune = options.prune && branch.snapshot.items.size > 0;
  const isSurplus = ({ status, branch, section, problem }: ItemState) =>
    status === 'uncommitted' && branch === undefined && !section.options && !problem;

  const chosen = select(items.keys(), options.only, connection.site.domains);
  const steps = new Preparation();
  for (const reference of chosen) {
    const item = items.get(reference) as ItemState;
    if (reference === THEME_REFERENCE || !(isUnapplied(item) || (prune && isSurplus(item)))) continue;
    const step = steps.add(() => prepareStep(comparison, item, item.branch, { applied: item.branch, commit, rules }));
    for (const needed of step?.needs ?? []) if (items.has(needed) && !items.get(needed)?.object) chosen.add(needed);
  }
  const prepared = steps.finish(connection.site.name);

  const bothChanged = prepared.filter(({ item }) => item.status === 'both');
  const reason = ({ base }: ItemState) =>
    base
      ? `changed on the site and on ${branch.name}`
      : `differs between the site and ${branch.name}, with no common version`;
  const forceable = [
    ...bothChanged.map(
      ({ item }): Obstacle => ({ path: pathOf(item.reference), code: 'both_changed', reason: reason(item) }),
    ),
    ...massRemovals(comparison, prepared),
  ];
  return finishPlan(comparison, prepared, forceable, options.force ?? false);
}

/** Adds the obstacles that any write to a site can meet. `force` lifts those that it is safe to overrule. */
export function finishPlan(comparison: Comparison, steps: Step[], forceable: Obstacle[], force: boolean): Plan {
  const outline = steps.map(({ item, version }) => `${item.reference} ${item.live} ${version}`).sort();
  const id = createHash('sha256')
    .update(JSON.stringify([comparison.connection.site.name, outline]))
    .digest('hex')
    .slice(0, 16);
  const planned = new Set(steps.map(({ item }) => item));
  const staying = [...comparison.items.values()].filter((item) => isUncommitted(item) && !planned.has(item));
  const unexportable = steps.flatMap(({ item: { reference, problem } }): Obstacle[] =>
    problem
      ? [
          {
            path: pathOf(reference),
            code: 'unexportable',
            reason: `could not be saved for a rollback: ${problem.message}`,
          },
        ]
      : [],
  );
  const blocked = [
    ...(force ? [] : [...forceable, ...stillInUse(steps, staying)]),
    ...takenSlugs(steps, staying),
    ...unexportable,
  ];
  return { id, steps, blocked };
}

/** Gathers the steps, and every reason why some cannot be taken, so that one run reports them all. */
export class Preparation {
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

function massRemovals({ items }: Comparison, steps: Step[]): Obstacle[] {
  const removals = steps.filter(({ version }) => version === undefined);
  return [...groupBy(removals, ({ item }) => domainOf(item.reference))].flatMap(([domain, { length }]): Obstacle[] => {
    if (!domain || length <= MASS_REMOVAL.items) return [];
    const total = [...items.values()].filter(
      ({ object, section }) => object && domain.sections.includes(section),
    ).length;
    const reason = `would lose ${length} of its ${total} items`;
    return length > total * MASS_REMOVAL.share
      ? [{ path: `wordpress/${domain.folder}/`, code: 'mass_removal', reason }]
      : [];
  });
}

/** A post goes to the trash and can come back. A term or a file would be gone from under somebody's edit. */
function stillInUse(steps: Step[], staying: ItemState[]): Obstacle[] {
  const hasTrash = ({ section }: ItemState) => section.kind === 'post' && section.type !== 'attachment';
  const going = new Set(
    steps.filter(({ item, version }) => !version && !hasTrash(item)).map(({ item }) => item.reference),
  );
  const uses = staying.flatMap((user) =>
    (user.read?.needs ?? []).filter((need) => going.has(need)).map((need) => ({ need, user })),
  );
  return [...groupBy(uses, ({ need }) => need)].map(([need, users]) => ({
    path: pathOf(need),
    code: 'in_use',
    reason: `would be removed, but uncommitted edits use it: ${listOf(
      users.map(({ user }) => pathOf(user.reference)),
      3,
    )}`,
  }));
}

function takenSlugs(steps: Step[], staying: ItemState[]): Obstacle[] {
  const holders = new Map(staying.map((item) => [item.read?.address, item.reference]));
  return steps.flatMap(({ item, address }): Obstacle[] => {
    const holder = address === undefined ? undefined : holders.get(address);
    const reason = `would take the slug that ${holder && pathOf(holder)} has on the site`;
    return holder ? [{ path: pathOf(item.reference), code: 'slug_taken', reason }] : [];
  });
}
