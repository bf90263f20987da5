import { setImmediate as breathe } from 'node:timers/promises';
import { Exporter, PROJECT_PATH, parseProject } from '@galley/content';
import { GalleyError, guidance } from '@galley/errors';
import type { Changes } from '@galley/repository';
import { addressesAt, BadValue, type Context, type Files, Links, type Reading } from '@galley/transfer';
import type { Branch } from '../../branch/branch.ts';
import { counted } from '../../messages/wording.ts';
import { CLOCK_SETTINGS, zoneFrom } from '../../site/connection/time-zone.ts';
import type { Version } from '../../state/version.ts';
import { BranchSites } from '../branch-sites.ts';
import { Catalog } from './catalog.ts';
import { EntryConverter } from './entry-converter.ts';
import { EntryMatcher } from './entry-matcher.ts';
import type { ImportJob, ImportOptions } from './job.ts';
import { LinkTargets } from './link-targets.ts';
import { MediaIntake } from './media-intake.ts';
import { NewRows } from './new-rows.ts';
import { Provenance } from './provenance.ts';
import { Reconciler } from './reconciler.ts';
import { type ImportResult, Report } from './report.ts';
import type { ScratchFile } from './scratch.ts';
import { nameSource } from './source-name.ts';
import type { StagedEntry } from './staged.ts';
import { keepImportable, stageAll } from './staging.ts';

const DOWNLOADS_AT_ONCE = 4;
/** Formats whose dates are in no stated time zone. */
const UNZONED = new Set(['csv', 'json', 'documents']);

export interface Source {
  format: string;
  /** For the commit's message. */
  label: string;
  files: Files;
  isTrusted: boolean;
  read(readContext: Context): Reading;
}

/** Where an import lands, if not simply on the branch as it is. */
export interface ImportDestination {
  items: Map<string, Version>;
  commit(versions: Map<string, Version | undefined>, others: Changes, message: string): Promise<string | null>;
}

function onBranch(branch: Branch): ImportDestination {
  return {
    items: branch.snapshot.items,
    async commit(versions, others, message) {
      const changes = new Map([...branch.snapshot.changesFor(versions), ...others]);
      return changes.size > 0 ? branch.commit(changes, message) : null;
    },
  };
}

async function timeZoneOf(
  catalog: Catalog,
  followers: BranchSites,
  mayAsk: boolean,
): Promise<string | number | undefined> {
  const stated = zoneFrom(CLOCK_SETTINGS.map((name) => catalog.setting(name)));
  return stated ?? (mayAsk ? followers.timeZone() : undefined);
}

/** Reads a source, decides what each of its entries does to the branch, and makes one commit of that. */
export async function runImport(
  branch: Branch,
  source: Source,
  options: ImportOptions,
  scratch: ScratchFile,
  given?: ImportDestination,
): Promise<ImportResult> {
  const { context } = branch;
  const ownProject = given && !branch.snapshot.files.has(PROJECT_PATH) ? { references: [] } : branch.snapshot.project();
  const landing = given ?? onBranch(branch);
  const [catalog, provenance, report] = [
    new Catalog(branch, landing.items),
    new Provenance(branch.snapshot.files),
    new Report(),
  ];
  const followers = await BranchSites.of(branch);
  const zone = options.timezone ?? (await timeZoneOf(catalog, followers, UNZONED.has(source.format)));
  const readContext: Context = {
    options,
    links: new Links(),
    files: source.files,
    warn: (code, message) => context.warnings.add(code, message),
    timeZone() {
      if (zone === undefined)
        readContext.warn(
          'time_zone',
          guidance({
            advice: 'The branch has no time zone yet, so dates are taken as UTC. The import settings can name another.',
            hint: 'The branch has no time zone yet, so dates are taken as UTC. --timezone names another.',
          }),
        );
      return zone ?? 0;
    },
  };

  const reading = source.read(readContext);
  const staged = await stageAll(reading, { branch, options, scratch, report }).catch(asUsageError);
  const { facts } = reading;
  const addresses = facts.addresses ?? (options.siteUrl ? addressesAt(options.siteUrl) : undefined);
  const siteUrls = followers.sites.map(({ url }) => url);
  const media = new MediaIntake(branch, options, {
    homes: addresses ? [addresses.home] : siteUrls,
    isTrusted: source.isTrusted,
  });
  const name = nameSource(staged, { branch, options, facts, provenance });
  const job: ImportJob = {
    branch,
    options,
    readContext,
    facts,
    source: name,
    catalog,
    provenance,
    media,
    scratch,
    report,
  };
  try {
    const targets = new LinkTargets(job, staged);
    await targets.resolve(followers);
    const entries = keepImportable(staged, targets, job);
    refuseFaults(job);

    const newRows = new NewRows(job, zone ?? 0, options.author ?? followers.sites[0]?.user);
    const translation = new EntryConverter(job, targets, newRows, ownProject, addresses, siteUrls);
    const placing = new EntryMatcher(job, targets, () => new Exporter(translation));
    placing.placeAll([...entries, ...targets.implied]);
    translation.learn([...entries, ...targets.implied]);
    const reconciling = new Reconciler(job, translation, newRows, placing.claimed);
    await takeMedia(
      entries.filter((entry) => reconciling.wantsMedia(entry)),
      job,
    );
    for (const [done, entry] of entries.entries()) {
      context.progress('Comparing', done, entries.length);
      await reconciling.reconcile(entry);
      if (done % 100 === 0) await breathe();
    }
    refuseFaults(job);

    if (landing.items.size === 0) followers.warnOfUncommitted();
    followers.warnOfDisabledDomains(reconciling.versions.keys());
    const summary = report.summary();
    const others = new Map([...provenance.changes, ...projectChange(job)]);
    context.progress('Committing', 0);
    const commit = options.dryRun
      ? null
      : await landing.commit(reconciling.versions, others, messageFor(source, job, summary));
    return {
      format: source.format,
      source: name,
      branch: branch.name,
      dryRun: options.dryRun ?? false,
      commit,
      ...summary,
      warnings: context.warnings.list(),
    };
  } finally {
    await media.close();
  }
}

/** A bad value that reaches this far is in the options, not in a row. */
function asUsageError(error: unknown): never {
  if (!(error instanceof BadValue)) throw error;
  throw new GalleyError({
    code: 'invalid_input',
    kind: 'usage',
    message: error.message,
    hint: guidance({
      advice: 'Check the type that the import settings give.',
      hint: 'Check --type and --taxonomy.',
    }),
  });
}

async function takeMedia(attachments: StagedEntry[], { media, branch }: ImportJob): Promise<void> {
  const queue = attachments.entries();
  const takeNext = async () => {
    for (const [done, staged] of queue) {
      branch.context.progress('Taking media', done, attachments.length);
      await media.take(staged);
    }
  };
  const outcomes = await Promise.allSettled(Array.from({ length: DOWNLOADS_AT_ONCE }, takeNext));
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
}

function refuseFaults({ options, report }: ImportJob): void {
  const { faults } = options.strict ? report.summary() : { faults: [] };
  if (faults.length === 0) return;
  const lines = faults
    .slice(0, 20)
    .map(({ where, column, message }) => `\n  ${where}${column ? `, column ${column}` : ''}: ${message}`);
  throw new GalleyError({
    code: 'bad_rows',
    message: `The source has ${counted(faults.length, 'fault')}. Nothing was imported.${lines.join('')}`,
    hint: guidance({
      advice: 'Correct them, or untick “Import nothing if any row has a fault”.',
      hint: 'Correct them, or leave out --strict to import the rest.',
    }),
    details: { faults },
  });
}

/** A package brings its rules to a branch that has none. */
function projectChange({ facts: { project }, branch }: ImportJob): Changes {
  if (!project) return new Map();
  const rules = (bytes: Buffer) => JSON.stringify(parseProject(bytes));
  const own = branch.snapshot.files.get(PROJECT_PATH);
  if (own && rules(branch.repository.readBlob(own)) === rules(project)) return new Map();
  if (!own && rules(project)) return new Map([[PROJECT_PATH, branch.draft.addBlob(project)]]);
  branch.context.warnings.add(
    'other_rules',
    `The package has other rules in its ${PROJECT_PATH}. The branch keeps its own.`,
  );
  return new Map();
}

function messageFor(
  { label, format }: Source,
  { options, source }: ImportJob,
  { counts }: Pick<ImportResult, 'counts'>,
): string {
  const subject =
    options.message?.trim() ||
    `Import ${label.replace(/\p{Cc}/gu, ' ')}: ${counts.create} new, ${counts.update} updated`;
  return `${subject}\n\nImported-from: ${source} (${format})`;
}
