import { pathOf, referenceAt } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { selectItems } from '../branch/selection.ts';
import { Warnings } from '../messages/warnings.ts';
import { counted } from '../messages/wording.ts';
import { OperationContext } from '../operations/context.ts';
import type { Proof, ProofProblem } from '../state/proof.ts';
import { getSite, type Site } from '../state/sites.ts';
import { screenBefore } from './gate.ts';
import { PageProver, type Verdict } from './page-prover.ts';
import { chooseStops, type Stop } from './sample.ts';
import { Side, type Sides } from './side.ts';
import { Budget, BudgetSpent } from './visitor.ts';

const PAGES_AT_ONCE = 2;
const PROBLEMS_OF_A_PAGE = 10;
const PAGES_OF_A_FAULT = 10;

export interface ProofRequest {
  source: string;
  target: string;
  /** The files that a deploy wrote or removed. If it is empty, only the front page is proved. */
  paths?: string[] | undefined;
  /** Domains, items or folders. With neither this nor `paths`, a sample of the whole site is proved. */
  only?: string[] | undefined;
}

/** Loads pages of both sites as a visitor, and reports what the target gets wrong. It writes nothing. */
export async function prove(context: OperationContext, request: ProofRequest): Promise<Proof> {
  const { installation, caller } = context;
  const sites: [Site, Site] = [
    await getSite(installation, request.source),
    await getSite(installation, request.target),
  ];
  refuseUnrelated(...sites);
  // What the comparisons warn of is the business of a status.
  const quiet = new OperationContext(installation, caller);
  try {
    return await proveSides(quiet, await Side.pair(quiet, sites, new Budget()), request);
  } finally {
    await quiet.close();
  }
}

function refuseUnrelated(source: Site, target: Site): void {
  if (source.name === target.name) {
    const message = `A proof compares two sites, and both are ${source.name}.`;
    throw new GalleyError({ code: 'same_site', kind: 'usage', message, hint: 'Name the source, and then the target.' });
  }
  if (source.repo === target.repo) return;
  throw new GalleyError({
    code: 'different_repositories',
    kind: 'usage',
    message: `${source.name} follows the repository ${source.repo}, and ${target.name} follows ${target.repo}.`,
    hint: 'Name two sites of one repository.',
  });
}

/** A media file stands beside its item's JSON. */
const referenceOf = (path: string) => referenceAt(path) ?? referenceAt(path.replace(/[^/]*$/, 'attachment.json')) ?? [];

function changedItems(
  { source, target }: Sides,
  { paths, only }: ProofRequest,
  warnings: Warnings,
): string[] | undefined {
  if (paths) return [...new Set(paths.flatMap(referenceOf))];
  if (!only) return undefined;
  const all = new Set([...source.comparison.items.keys(), ...target.comparison.items.keys()]);
  const chosen = [
    ...selectItems(
      all,
      only,
      source.comparison.connection.domains.map(({ id }) => id),
    ),
  ];
  for (const reference of chosen.filter((one) => source.addressOf(one) && !target.addressOf(one)))
    warnings.add('not_proved', `It is not published on ${target.name}.`, pathOf(reference));
  return chosen;
}

async function proveSides(context: OperationContext, sides: Sides, request: ProofRequest): Promise<Proof> {
  const { source, target } = sides;
  const warnings = new Warnings();
  const changed = changedItems(sides, request, warnings);
  const { stops, leftOut } = chooseStops(sides, changed);
  if (leftOut > 0) warnings.add('sampled', `This is a sample, which leaves out ${counted(leftOut, 'further page')}.`);

  const [ourScreen, theirScreen] = await Promise.all([screenBefore(source), screenBefore(target)]);
  if (theirScreen) {
    warnings.add('site_closed', `${target.name} ${theirScreen}, so none of its pages could be proved.`);
    return report([], warnings);
  }
  if (ourScreen)
    warnings.add('site_closed', `${source.name} ${ourScreen}, so ${target.name}'s pages were checked only for errors.`);

  const prover = new PageProver(sides, {
    isSourceOpen: !ourScreen,
    deployed: request.paths && new Set(changed),
    warnings,
  });
  const verdicts = new Map<Stop, Verdict | undefined>();
  const waiting = [...stops];
  const work = async () => {
    for (let stop = waiting.shift(); stop; stop = waiting.shift()) {
      context.progress('Proving', verdicts.size, stops.length);
      try {
        verdicts.set(stop, await prover.judge(stop));
      } catch (error) {
        if (error instanceof BudgetSpent)
          warnings.add('not_proved', 'The proof reached its limit of time or requests first.', stop.path);
        else {
          waiting.length = 0;
          throw error;
        }
      }
    }
  };
  for (const outcome of await Promise.allSettled(Array.from({ length: PAGES_AT_ONCE }, work)))
    if (outcome.status === 'rejected') throw outcome.reason;
  return report(
    stops.map((stop) => [stop, verdicts.get(stop)]),
    warnings,
  );
}

function report(verdicts: [Stop, Verdict | undefined][], warnings: Warnings): Proof {
  const judged = verdicts.flatMap(([stop, verdict]) => (verdict ? { ...stop, ...verdict } : []));
  const pages = judged.map(({ path, title, url, sourceUrl }) => ({
    path,
    title,
    url: url.href,
    sourceUrl: sourceUrl?.href ?? '',
  }));
  const told = new Map<string, number>();
  // The front page is nearly always there, so a fault that it shares with a changed page is put down to that one.
  const problems = [...judged.slice(1), ...judged.slice(0, 1)].flatMap(({ path, url, findings }) => {
    const distinct = new Map(findings.toReversed().map((finding) => [`${finding.code} ${finding.subject}`, finding]));
    const fresh = [...distinct].toReversed().flatMap(([id, { subject: _, isOfFrame, ...finding }]): ProofProblem[] => {
      const times = told.get(id) ?? 0;
      told.set(id, times + 1);
      return times < (isOfFrame ? 1 : PAGES_OF_A_FAULT) ? [{ path, url: url.href, ...finding }] : [];
    });
    return fresh.slice(0, PROBLEMS_OF_A_PAGE);
  });
  return { checked: pages.length, problems, pages, warnings: warnings.list() };
}
