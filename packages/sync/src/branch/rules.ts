import {
  editProject,
  faultIn,
  NEW_PROJECT_FILE,
  PROFILES_FOLDER,
  PROJECT_PATH,
  Profiles,
  parseProfile,
  type RulesFragment,
  rulesIn,
  tablesIn,
} from '@galley/content';
import { cli, GalleyError, guidance } from '@galley/errors';
import type { Changes } from '@galley/repository';
import { z } from 'zod';
import { rulesFragment, warning } from '../messages/warnings.ts';
import { listOf } from '../messages/wording.ts';
import { DEFAULT_BRANCH } from '../state/installation.ts';
import { listSites } from '../state/sites.ts';
import type { Branch } from './branch.ts';
import { refuseWhileMerging } from './merge/attempt.ts';

export const ruleList = z.object({
  branch: z.string(),
  rules: rulesFragment.describe('All that galley.json has, but its format.'),
  profiles: z.array(z.object({ id: z.string(), path: z.string() })).describe("The branch's own profiles."),
});

export const rulesResult = ruleList.extend({
  commit: z.string().nullable().describe('Null if there was nothing to change.'),
  added: rulesFragment,
  removed: rulesFragment.describe('Also a reference whose place was given with another "to".'),
  warnings: z.array(warning),
});
export type RulesResult = z.infer<typeof rulesResult>;

/** No path can be made of it. The profile's own schema is stricter. */
export const profileId = z.string().regex(/^[\w-]{1,64}$/, 'must be letters, digits, "_" or "-"');

const pathOfProfile = (id: string): string => `${PROFILES_FOLDER}${id}.json`;

function projectFileOf({ snapshot, draft }: Branch): Buffer | undefined {
  snapshot.project();
  const blob = snapshot.files.get(PROJECT_PATH);
  return blob ? draft.readBlob(blob) : undefined;
}

export function listRules(branch: Branch): z.infer<typeof ruleList> {
  const profiles = branch.snapshot.profiles().ofBranch.map(({ id }) => ({ id, path: pathOfProfile(id) }));
  return { branch: branch.name, rules: rulesIn(projectFileOf(branch)), profiles };
}

function resultOf(branch: Branch, commit: string | null, edit?: Pick<RulesResult, 'added' | 'removed'>): RulesResult {
  const { added = {}, removed = {} } = edit ?? {};
  return { ...listRules(branch), commit, added, removed, warnings: branch.context.warnings.list() };
}

const sitesOn = async ({ context, repo, name }: Branch) =>
  (await listSites(context.installation)).filter((site) => site.repo === repo && site.branch === name);

/** A slip in a branch's name must not start a new one that no site follows. */
async function refuseUnlessReady(branch: Branch): Promise<void> {
  if (!branch.head && branch.name !== DEFAULT_BRANCH && (await sitesOn(branch)).length === 0)
    await branch.resolve(branch.name);
  await refuseWhileMerging(branch);
}

/** One commit, or none if galley.json says so already. */
export async function changeRules(branch: Branch, edit: 'add' | 'remove', rules: RulesFragment): Promise<RulesResult> {
  const edited = editProject(projectFileOf(branch), edit, rules);
  const changed = edit === 'add' ? edited.added : edited.removed;
  if (Object.keys(changed).length === 0) return resultOf(branch, null);
  await refuseUnlessReady(branch);
  const fields = listOf(Object.keys(changed).map((field) => `"${field}"`));
  const subject = `${edit === 'add' ? 'Add to' : 'Remove from'} ${fields} in ${PROJECT_PATH}`;
  const commit = await branch.commit(new Map([[PROJECT_PATH, branch.draft.addBlob(edited.text)]]), subject);
  const options = (edited.added.options ?? []) as string[];
  await adviseSites(branch, 'custom_options', allowancesFor('option', options));
  return resultOf(branch, commit, edited);
}

/** Adds a profile to the branch, or replaces the one with its ID. */
export async function addProfile(branch: Branch, given: Record<string, unknown>): Promise<RulesResult> {
  const { snapshot, draft } = branch;
  snapshot.project();
  const id = profileId.safeParse(given.id).data;
  if (id === undefined) throw invalidProfile('it needs an "id" of letters, digits and "_"');
  const [path, text] = [pathOfProfile(id), `${JSON.stringify(given, null, 2)}\n`];
  const profile = asInput(() => parseProfile(path, Buffer.from(text)));
  const others = snapshot.profiles().ofBranch.filter((other) => other.id !== id);
  const profiles = asInput(() => Profiles.of({ profiles: [...others, profile] }));
  const [before, blob] = [snapshot.files.get(path), draft.addBlob(text)];
  if (before === blob) return resultOf(branch, null);

  await refuseUnlessReady(branch);
  const changes: Changes = new Map([[path, blob]]);
  if (!snapshot.files.has(PROJECT_PATH)) changes.set(PROJECT_PATH, draft.addBlob(NEW_PROJECT_FILE));
  const commit = await branch.commit(changes, `${before ? 'Change' : 'Add'} the profile ${id}`);
  const domain = profiles.domains.find(({ plugin }) => plugin?.id === id);
  const { tables = [], options = [] } = profile;
  const allowances = [...allowancesFor('table', tables.flatMap(tablesIn)), ...allowancesFor('option', options)];
  if (domain) await adviseSites(branch, domain.id, allowances);
  return resultOf(branch, commit);
}

/** The files of its items stay, as do all that no domain owns. */
export async function removeProfile(branch: Branch, id: string): Promise<RulesResult> {
  const { snapshot } = branch;
  if (!snapshot.files.has(pathOfProfile(id))) return resultOf(branch, null);
  await refuseUnlessReady(branch);
  const others = snapshot.profiles().ofBranch.filter((other) => other.id !== id);
  asInput(() => Profiles.of({ profiles: others }), `Without ${id}, another profile`);
  const commit = await branch.commit(new Map([[pathOfProfile(id), undefined]]), `Remove the profile ${id}`);
  return resultOf(branch, commit);
}

const invalidProfile = (fault: string, which = 'The profile') =>
  new GalleyError({
    code: 'invalid_profile',
    kind: 'usage',
    message: `${which} is not valid: ${fault}. Nothing was committed.`,
    hint: 'Correct it, then try again. schemas/profile.schema.json describes every field.',
  });

/** The checks of a file in Git, worded for one that is not there yet. */
function asInput<Result>(check: () => Result, which?: string): Result {
  try {
    return check();
  } catch (error) {
    throw error instanceof GalleyError ? invalidProfile(faultIn(error), which) : error;
  }
}

const allowancesFor = (kind: 'option' | 'table', names: string[]): string[] => names.map((name) => `${kind}:${name}`);

/** A repository cannot grant itself options and tables, so each site still has to agree. */
async function adviseSites(branch: Branch, domain: string, allowances: string[]): Promise<void> {
  if (allowances.length === 0) return;
  const { context } = branch;
  for (const { name: site, domains } of await sitesOn(branch)) {
    const words = allowances.map((allowance) => (allowance.includes('*') ? `'${allowance}'` : allowance)).join(' ');
    const allow = guidance({
      advice: `${site} carries this only once its settings allow ${listOf(allowances)}.`,
      hint: `${site} carries this only after \`galley site allow ${site} ${words}\`.`,
      steps: allowances.slice(0, 3).map((allowance) => ({ action: 'allow', site, allowance })),
    });
    context.warnings.add('needs_allowance', allow);
    if (domains.includes(domain)) continue;
    const tick = guidance({
      advice: `${site} leaves ${domain} out until you tick that content in its settings.`,
      hint: cli`${site} leaves ${domain} out until ${{ action: 'enable_domains', site, domains: [domain] }}.`,
    });
    context.warnings.add('domain_disabled', tick);
  }
}
