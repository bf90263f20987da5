import { guidance } from '@galley/errors';
import { foldName } from '@galley/transfer';
import { readItemIfValid } from '../../branch/snapshot.ts';
import type { ImportJob } from './job.ts';
import { sourceName } from './provenance.ts';
import type { StagedEntry } from './staged.ts';

const SAMPLE = 200;

/**
 * The name under which the branch knows a source. A newer spreadsheet is often saved under another name, so one that
 * is new by its name is taken for the earlier source of its format whose items it mostly repeats. Two lists that are
 * both numbered from 1 repeat only each other's IDs, and stay apart.
 */
export function nameSource(
  entries: StagedEntry[],
  job: Pick<ImportJob, 'branch' | 'options' | 'facts' | 'provenance'>,
): string {
  const { branch, options, facts, provenance } = job;
  const own = sourceName(options.source ?? facts.name);
  if (options.source || !facts.isNamedByFile || provenance.sources.has(own)) return own;

  const agreement = (source: string): number => {
    const shared = entries
      .flatMap((staged) => provenance.find(source, staged.section, staged.id).map((trace) => ({ staged, trace })))
      .slice(0, SAMPLE);
    const agreeing = shared.filter(({ staged: { id, heading }, trace }) => {
      const base = readItemIfValid(branch, trace.reference, trace.base);
      const hasTitle = foldName(heading.title ?? '') === foldName(String(base?.title ?? base?.name));
      return !/^\d+$/.test(id) || heading.slug === base?.slug || hasTitle || !heading.slug;
    });
    return agreeing.length * 2 >= shared.length ? agreeing.length : 0;
  };
  const format = own.slice(0, own.indexOf('-') + 1);
  const scored = [...provenance.sources.keys()]
    .filter((name) => name.startsWith(format))
    .map((name) => ({ name, score: agreement(name) }));
  const best = scored.reduce((a, b) => (b.score > a.score ? b : a), { name: own, score: 0 }).name;
  if (best !== own)
    branch.context.warnings.add(
      'same_source',
      guidance({
        advice: `This is taken for a newer version of ${best}. Another name for the source, in the import settings, keeps it apart.`,
        hint: `This is taken for a newer version of ${best}. --source NAME keeps it apart.`,
      }),
    );
  return best;
}
