import { GalleyError } from '@galley/errors';
import { z } from 'zod';
import type { Installation } from '../installation.ts';
import { parsed } from './database.ts';

export const remoteSettings = z
  .object({ url: z.string(), username: z.string().optional(), hasToken: z.boolean() })
  .meta({ id: 'Remote' });
export type RemoteSettings = z.infer<typeof remoteSettings>;

export const repo = z.object({ name: z.string(), remote: remoteSettings.nullable() }).meta({ id: 'Repo' });
export type Repo = z.infer<typeof repo>;

const toRepo = (row: { name: string; remote: string | null }): Repo => ({
  name: row.name,
  remote: parsed<RemoteSettings>(row.remote) ?? null,
});

async function rowOf({ db }: Installation, name: string) {
  const row = await db.selectFrom('repos').selectAll().where('name', '=', name).executeTakeFirst();
  if (row) return row;
  const hint =
    'A repository is made by the first `galley site add --repo` or `galley remote set --repo` that names it.';
  throw new GalleyError({
    code: 'unknown_repo',
    kind: 'missing',
    message: `There is no repository named ${name}.`,
    hint,
  });
}

export async function listRepos({ db }: Installation): Promise<Repo[]> {
  return (await db.selectFrom('repos').selectAll().orderBy('name').execute()).map(toRepo);
}

export async function getRepo(installation: Installation, name: string): Promise<Repo> {
  return toRepo(await rowOf(installation, name));
}

export async function remoteOf(installation: Installation, name: string): Promise<RemoteSettings & { token?: string }> {
  const row = await rowOf(installation, name);
  const settings = parsed<RemoteSettings>(row.remote);
  if (settings) return { ...settings, ...(row.remote_token && { token: installation.secrets.open(row.remote_token) }) };
  const hint = 'Run `galley remote set URL --token-stdin`.';
  throw new GalleyError({ code: 'no_remote', message: `The repository ${name} has no remote.`, hint });
}

export async function saveRemote(
  installation: Installation,
  name: string,
  settings: RemoteSettings | undefined,
  token?: string,
): Promise<void> {
  await installation.db
    .updateTable('repos')
    .set({
      remote: settings ? JSON.stringify(settings) : null,
      remote_token: token ? installation.secrets.seal(token) : null,
      remote_heads: null,
    })
    .where('name', '=', name)
    .execute();
}

/** The remote's branches as they were last seen, which may be later than the last fetch. */
export async function seenHeads(installation: Installation, name: string): Promise<Map<string, string> | undefined> {
  const heads = parsed<[string, string][]>((await rowOf(installation, name)).remote_heads);
  return heads && new Map(heads);
}

export async function saveSeenHeads({ db }: Installation, name: string, heads: Map<string, string>): Promise<void> {
  await db
    .updateTable('repos')
    .set({ remote_heads: JSON.stringify([...heads]) })
    .where('name', '=', name)
    .execute();
}
