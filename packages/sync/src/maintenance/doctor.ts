import { cli, GalleyError, guidance, hintFields, type StepPlace } from '@galley/errors';
import { z } from 'zod';
import { Branch } from '../branch/branch.ts';
import { storageOf } from '../branch/media/report.ts';
import { adviceFields } from '../messages/next-step.ts';
import { counted, listOf } from '../messages/wording.ts';
import { OperationContext } from '../operations/context.ts';
import { testRemote } from '../remote/diagnosis.ts';
import { connect } from '../site/connection/connection.ts';
import { DEFAULT_BRANCH } from '../state/installation.ts';
import { listRepos } from '../state/repos.ts';
import { listSites, type Site } from '../state/sites.ts';
import {
  type CheckResult,
  checkCredentials,
  checkDatabase,
  checkFolder,
  checkRepository,
  checkSchedules,
  checkWorkers,
} from './checks.ts';

/** A site that does not answer takes long to find out. */
const AT_ONCE = 4;

const finding = z.object({
  subject: z.string(),
  state: z.enum(['ok', 'warning', 'failed']),
  message: z.string(),
  hint: z.string().optional(),
  ...adviceFields('hint'),
  code: z.string().optional().describe('Of a failure.'),
});
type Finding = z.infer<typeof finding>;

export const diagnosis = z.object({
  healthy: z.boolean().describe('Whether no check failed.'),
  checks: z.array(finding),
});

type Check = [
  subject: string,
  run: (context: OperationContext) => CheckResult | Promise<CheckResult>,
  place?: StepPlace,
];

/** Checks the installation, its remotes and its sites. It changes none of them, and one failure does not stop the rest. */
export async function doctor(context: OperationContext, { offline = false }): Promise<z.infer<typeof diagnosis>> {
  const { installation } = context;
  const [repos, sites] = [await listRepos(installation), await listSites(installation)];
  const branchOf = (repo: string) => sites.find((site) => site.repo === repo)?.branch ?? DEFAULT_BRANCH;
  const local: Check[] = [
    ['data folder', () => checkFolder(installation)],
    ['database', () => checkDatabase(installation)],
    ['credentials', () => checkCredentials(installation)],
    ['workers', () => checkWorkers(installation)],
    ['schedules', () => checkSchedules(installation)],
    ...repos.map(({ name }): Check => [`repository ${name}`, () => checkRepository(installation, name)]),
  ];
  const distant = [
    ...repos
      .filter(({ remote }) => remote)
      .map(({ name }): Check => [`remote of ${name}`, (own) => checkRemote(own, name, branchOf(name)), { repo: name }]),
    ...sites.map((site): Check => [`site ${site.name}`, (own) => checkSite(own, site), { site: site.name }]),
  ];
  const all = offline ? local : [...local, ...distant];
  const checks: Finding[] = [];
  for (let at = 0; at < all.length; at += AT_ONCE) {
    context.progress('Checking', at, all.length);
    checks.push(...(await Promise.all(all.slice(at, at + AT_ONCE).map((check) => run(context, check)))));
  }
  return { healthy: checks.every(({ state }) => state !== 'failed'), checks };
}

async function run({ installation, caller }: OperationContext, [subject, check, place = {}]: Check): Promise<Finding> {
  const own = new OperationContext(installation, caller);
  try {
    const seen = await check(own);
    const message = [seen.message, ...own.warnings.list().map((warning) => warning.message)].join(' ');
    const state = seen.hint || own.warnings.list().length > 0 ? 'warning' : 'ok';
    return { subject, state, message: installation.secrets.scrub(message), ...(seen.hint && hintFields(seen.hint)) };
  } catch (caught) {
    const { code, message, guidance } = installation.secrets.scrubbed(GalleyError.from(caught)).locatedAt(place);
    return { subject, state: 'failed', message, ...hintFields(guidance), code };
  } finally {
    await own.close();
  }
}

async function checkRemote(context: OperationContext, repo: string, branch: string): Promise<CheckResult> {
  const { url, state } = await testRemote(await Branch.open(context, { repo, branch }));
  if (state === 'ready') return { message: `${url} can be read and written.` };
  const message = state === 'empty' ? `${url} is empty.` : `${url} has no branch ${branch}.`;
  return {
    message,
    hint: guidance({
      advice: 'A push creates the branch.',
      hint: cli`${{ action: 'push', repo, branch }} creates the branch.`,
    }),
  };
}

async function checkSite(context: OperationContext, site: Site): Promise<CheckResult> {
  const { info, lacking } = await connect(context, site);
  const absent = storageOf(await Branch.open(context, site)).media.missing.files;
  if (absent > 0) {
    const message = `${counted(absent, 'file')} of ${site.branch} in Git LFS cannot be applied until a fetch brings them.`;
    context.warnings.add('media_missing', message);
  }
  const missing = lacking.map(({ id }) => id);
  if (missing.length === 0)
    return { message: `${site.url} answers: WordPress ${info.wordpressVersion}, bridge ${info.bridgeVersion}.` };
  return {
    message: `${site.url} has no post type or taxonomy for ${listOf(missing)}.`,
    hint: guidance({
      advice: "Activate the plugin or theme that has it, or untick that content in the site's settings.",
      hint: cli`Activate the plugin or theme that has it, or run ${{ action: 'disable_domains', site: site.name, domains: missing }}.`,
    }),
  };
}
