import { domainOf, groupBy } from '@galley/content';
import { combine, GalleyError, joinGuidance } from '@galley/errors';
import { isOmission, type Reading } from '@galley/transfer';
import { surplusStyles } from './global-styles.ts';
import type { ImportJob } from './job.ts';
import type { LinkTargets } from './link-targets.ts';
import { type StagedEntry, stage } from './staged.ts';

/** Reads a source to its end, so that one that turns out to be damaged has changed nothing. */
export async function stageAll(
  { entries }: Reading,
  job: Pick<ImportJob, 'branch' | 'options' | 'scratch' | 'report'>,
): Promise<StagedEntry[]> {
  const { branch, options, scratch, report } = job;
  const byId = new Map<string, StagedEntry>();
  let order = 0;
  for await (const found of entries) {
    branch.context.progress('Reading', order++);
    if (isOmission(found)) {
      report.omit({ ...found, order }, found);
      continue;
    }
    const domain = domainOf(found.file?.reference ?? `${found.section.folder}/any`)?.id ?? '';
    const [staged, key] = [stage(found, order, scratch), `${found.section.folder} ${found.id}`];
    const first = byId.get(key);
    if (options.only && !options.only.includes(domain))
      report.add(staged, 'skip', `${domain} is not among the chosen domains.`);
    else if (!first) byId.set(Buffer.from(key).toString(), staged);
    else if (scratch.get(first.place).equals(scratch.get(staged.place)))
      report.add(staged, 'duplicate', `It repeats ${first.where}.`);
    else {
      const message = `${first.where} has the same ${found.oldId ? 'ID' : 'slug'}, and only the first is imported.`;
      const reason = message.replace(/^row/, 'Row');
      report.omit(staged, { reason, faults: [{ message: reason }] }, 'duplicate');
    }
  }
  if (order > 0) return [...byId.values()];
  throw new GalleyError({
    code: 'empty_file',
    message: 'The source holds nothing to import.',
    hint: 'Check the file.',
  });
}

/** Leaves out the entries that lack something they need, or that would be their own ancestors, and those that need them. */
export function keepImportable(all: StagedEntry[], targets: LinkTargets, job: ImportJob): StagedEntry[] {
  const { report, facts, provenance, source } = job;
  const surplus = surplusStyles(all, job);
  targets.withdraw(surplus);
  const entries = all.filter((staged) => !surplus.has(staged));
  const rejected = inLoops(entries, targets);
  for (const staged of rejected) report.fault(staged, 'It would be its own ancestor.');
  // An ID is enough to update an item, and not to make one.
  for (const staged of facts.matching === 'slug' ? entries : []) {
    const { section, heading, id } = staged;
    if (section.kind !== 'post' || heading.slug || heading.title || provenance.find(source, section, id).length > 0)
      continue;
    rejected.add(staged);
    report.fault(staged, 'It has no title and no slug, and no earlier import had its ID.');
  }
  const lacks = ({ needs = [] }: StagedEntry) => needs.filter(({ link }) => targets.lost.has(link));
  const uses = entries.flatMap((user) =>
    (user.needs ?? []).map(({ link }) => ({ user, needed: targets.of('post', link) })),
  );
  const users = groupBy(uses, ({ needed }) => needed);
  const failing = new Set([...rejected, ...entries.filter((staged) => lacks(staged).length > 0)]);
  for (const staged of failing) for (const { user } of users.get(staged) ?? []) failing.add(user);

  targets.withdraw(failing);
  for (const staged of failing) {
    const faults = lacks(staged).map(({ link, column }) => ({ column, message: targets.lost.get(link) ?? '' }));
    const reason = joinGuidance(
      faults.map(({ column, message }) => combine`${String(column)}: ${message}`),
      ' ',
    );
    if (!rejected.has(staged)) report.omit(staged, { reason, faults });
  }
  const orphans = new Set(entries.filter((staged) => staged.owner && !failing.has(staged) && !targets.ownerOf(staged)));
  for (const staged of orphans) report.add(staged, 'skip', 'What it belongs to is not imported.');
  targets.withdraw(orphans);
  const admitted = entries.filter((staged) => !failing.has(staged) && !orphans.has(staged));
  // A template's slug may hold the ID of anything else, and what is owned comes after its owner.
  const isLate = ({ section }: StagedEntry) => Number(section.type === 'wp_template' || section.owned === true);
  return admitted.sort((a, b) => isLate(a) - isLate(b));
}

function inLoops(entries: StagedEntry[], targets: LinkTargets): Set<StagedEntry> {
  const [looped, visited] = [new Set<StagedEntry>(), new Set<StagedEntry>()];
  for (const start of entries) {
    const chain: StagedEntry[] = [];
    let at: ReturnType<LinkTargets['parentOf']> = start;
    for (; typeof at === 'object' && !visited.has(at); at = targets.parentOf(at)) {
      visited.add(at);
      chain.push(at);
    }
    if (typeof at === 'object' && chain.includes(at))
      for (const member of chain.slice(chain.indexOf(at))) looped.add(member);
  }
  return looped;
}
