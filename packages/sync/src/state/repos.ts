import { cli, GalleyError, guidance } from '@galley/errors';
import { PROVIDERS } from '@galley/hosts';
import { z } from 'zod';
import { parseJsonColumn } from './database.ts';
import type { Installation } from './installation.ts';
import { reachesRepo } from './reach.ts';

const remote = z
  .object({
    url: z.string(),
    provider: z.enum(PROVIDERS),
    apiUrl: z.string().nullable(),
    username: z.string().optional(),
    checkEvery: z.string().nullable(),
    hasToken: z.boolean(),
    webhookPath: z.string().describe("Where the service takes the host's events."),
    hasWebhookSecret: z.boolean(),
  })
  .meta({ id: 'Remote' });
export type RemoteSettings = Omit<z.infer<typeof remote>, 'hasToken' | 'webhookPath' | 'hasWebhookSecret'>;

export const repo = z.object({ name: z.string(), remote: remote.nullable() }).meta({ id: 'Repo' });
export type Repo = z.infer<typeof repo>;

export const webhookPathOf = (name: string): string => `/webhooks/${name}`;

function toRepo({ name, ...row }: Awaited<ReturnType<typeof rowOf>>): Repo {
  const settings = parseJsonColumn<RemoteSettings>(row.remote);
  const secrets = { hasToken: row.remote_token !== null, hasWebhookSecret: row.webhook_secret !== null };
  return { name, remote: settings ? { ...settings, ...secrets, webhookPath: webhookPathOf(name) } : null };
}

async function rowOf({ db, reach }: Installation, name: string) {
  const row = await db.selectFrom('repos').selectAll().where('name', '=', name).executeTakeFirst();
  if (row && reachesRepo(reach, name)) return row;
  const hint = guidance({
    advice: 'A repository is made by the first site or remote that names it.',
    hint: 'A repository is made by the first `galley site add --repo` or `galley remote set --repo` that names it.',
  });
  throw new GalleyError({
    code: 'unknown_repo',
    kind: 'missing',
    message: `There is no repository named ${name}.`,
    hint,
  });
}

export async function listRepos({ db, reach }: Installation): Promise<Repo[]> {
  const rows = await db.selectFrom('repos').selectAll().orderBy('name').execute();
  return rows.filter(({ name }) => reachesRepo(reach, name)).map(toRepo);
}

export async function getRepo(installation: Installation, name: string): Promise<Repo> {
  return toRepo(await rowOf(installation, name));
}

export async function remoteOf(installation: Installation, name: string): Promise<RemoteSettings & { token?: string }> {
  const row = await rowOf(installation, name);
  const settings = parseJsonColumn<RemoteSettings>(row.remote);
  if (settings) return { ...settings, ...(row.remote_token && { token: installation.secrets.open(row.remote_token) }) };
  const hint = guidance({
    advice: 'Connect one in the settings.',
    hint: cli`Run ${{ action: 'set_remote' }}.`,
  });
  throw new GalleyError({ code: 'no_remote', message: `The repository ${name} has no remote.`, hint });
}

/** A `token` of undefined keeps the stored one, and null removes it. */
export async function saveRemote(
  { db, secrets }: Installation,
  name: string,
  settings: RemoteSettings | undefined,
  token: string | null | undefined,
): Promise<void> {
  await db
    .updateTable('repos')
    .set({
      ...(settings ? { remote: JSON.stringify(settings) } : { remote: null, webhook_secret: null }),
      ...(token !== undefined && { remote_token: token && secrets.seal(token) }),
    })
    .where('name', '=', name)
    .execute();
}

export async function webhookSecretOf({ db, secrets }: Installation, name: string): Promise<string | undefined> {
  const row = await db.selectFrom('repos').select('webhook_secret').where('name', '=', name).executeTakeFirst();
  return row?.webhook_secret ? secrets.open(row.webhook_secret) : undefined;
}

export async function saveWebhookSecret(
  { db, secrets }: Installation,
  name: string,
  secret: string | undefined,
): Promise<void> {
  const sealed = secret === undefined ? null : secrets.seal(secret);
  await db.updateTable('repos').set({ webhook_secret: sealed }).where('name', '=', name).execute();
}

/** The remote's branches as they were last seen, which may be later than the last fetch. */
export async function seenHeads(installation: Installation, name: string): Promise<Map<string, string> | undefined> {
  const heads = parseJsonColumn<[string, string][]>((await rowOf(installation, name)).remote_heads);
  return heads && new Map(heads);
}

export async function saveSeenHeads(
  { db }: Installation,
  name: string,
  heads: Map<string, string> | undefined,
): Promise<void> {
  await db
    .updateTable('repos')
    .set({ remote_heads: heads ? JSON.stringify([...heads]) : null })
    .where('name', '=', name)
    .execute();
}

/**
 * For a look at the remote that takes no turn on the repository. The function that it returns records the heads, unless
 * a fetch, a push or a change of remote has come between and knows better.
 */
export async function watchHeads(
  installation: Installation,
  name: string,
): Promise<(heads: Map<string, string>) => Promise<boolean>> {
  const before = await rowOf(installation, name);
  return async (heads) => {
    const { numUpdatedRows } = await installation.db
      .updateTable('repos')
      .set({ remote_heads: JSON.stringify([...heads]) })
      .where('name', '=', name)
      .where('remote', '=', before.remote)
      .where('remote_heads', before.remote_heads === null ? 'is' : '=', before.remote_heads)
      .executeTakeFirst();
    return numUpdatedRows > 0;
  };
}
