import { GalleyError, guidance } from '@galley/errors';
import { z } from 'zod';
import type { Installation } from './installation.ts';
import { reachesSite } from './reach.ts';

export const siteMode = z.enum(['both', 'push_only', 'pull_only']);
export const attachmentMode = z.enum(['referenced', 'marked', 'all']);

export const site = z
  .object({
    name: z.string(),
    url: z.string(),
    user: z.string(),
    repo: z.string(),
    branch: z.string(),
    mode: siteMode,
    domains: z.array(z.string()),
    namedDomains: z.array(z.string()).optional().describe('The domains of custom types that were enabled by name.'),
    definedDomains: z
      .record(z.string(), z.boolean())
      .optional()
      .describe(
        'For each other custom type that the site was seen with: whether it is on because a managed item defines it.',
      ),
    attachments: attachmentMode,
    allowHttp: z.boolean(),
    values: z
      .record(z.string(), z.string())
      .optional()
      .describe('Options that every apply sets on this site alone. They never reach Git.'),
  })
  .meta({ id: 'Site' });
export type Site = z.infer<typeof site>;

const toSite = (row: { name: string; repo: string; settings: string }): Site => ({
  name: row.name,
  repo: row.repo,
  ...JSON.parse(row.settings),
});

export async function listSites({ db, reach }: Installation): Promise<Site[]> {
  const rows = await db.selectFrom('sites').selectAll().orderBy('name').execute();
  return rows.filter((row) => reachesSite(reach, row)).map(toSite);
}

async function rowOf({ db, reach }: Installation, name: string) {
  const row = await db.selectFrom('sites').selectAll().where('name', '=', name).executeTakeFirst();
  if (row && reachesSite(reach, row)) return row;
  const hint = guidance({
    advice: 'Settings, Sites lists the sites.',
    hint: '`galley site list` shows the sites, and `galley site add` connects one.',
  });
  throw new GalleyError({ code: 'unknown_site', kind: 'missing', message: `There is no site named ${name}.`, hint });
}

export async function getSite(installation: Installation, name: string): Promise<Site> {
  return toSite(await rowOf(installation, name));
}

export async function passwordOf(installation: Installation, name: string): Promise<string> {
  return installation.secrets.open((await rowOf(installation, name)).password);
}

/** A stored reference stays for as long as it gives the same password. */
export async function saveSite(
  installation: Installation,
  { name, repo, ...settings }: Site,
  password: string,
): Promise<void> {
  await installation.ensureRepo(repo);
  const sealed = installation.secrets.seal(password);
  const isSame = (await passwordOf(installation, name).catch(() => undefined)) === password;
  const row = { repo, settings: JSON.stringify(settings), ...(!isSame && { password: sealed }) };
  await installation.db
    .insertInto('sites')
    .values({ name, ...row, password: sealed })
    .onConflict((conflict) => conflict.column('name').doUpdateSet(row))
    .execute();
}

export async function saveDefinedDomains(installation: Installation, name: string, seen: Record<string, boolean>) {
  const settings: Partial<Site> = JSON.parse((await rowOf(installation, name)).settings);
  settings.definedDomains = { ...settings.definedDomains, ...seen };
  await installation.db
    .updateTable('sites')
    .set({ settings: JSON.stringify(settings) })
    .where('name', '=', name)
    .execute();
}

/** Runs something that saves a site with the password itself, and then stores it as it was given, reference or not. */
export async function withPassword<Result>(
  { db, secrets }: Installation,
  name: string,
  given: string,
  save: (password: string) => Promise<Result>,
): Promise<Result> {
  const result = await save(secrets.resolve(given));
  await db
    .updateTable('sites')
    .set({ password: secrets.seal(given) })
    .where('name', '=', name)
    .execute();
  return result;
}

export async function deleteSite({ db }: Installation, name: string): Promise<void> {
  await db.deleteFrom('sites').where('name', '=', name).execute();
}
