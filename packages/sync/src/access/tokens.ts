import { GalleyError, guidance } from '@galley/errors';
import { z } from 'zod';
import { type Database, parseJsonColumn } from '../state/database.ts';
import type { Installation } from '../state/installation.ts';
import { type Role, role } from '../state/role.ts';
import { hashOf, newCredential } from './credential.ts';
import { checkedLimits, narrowness, type TokenLimits, tokenLimits } from './limits.ts';

/** The actor of what a schedule starts. */
export const AUTOMATION = 'Automation';
/** The actor of whoever came in by a sign-in link. */
export const ADMINISTRATOR = 'Administrator';

const USE_RECORDED_EVERY_MS = 60_000;

export const tokenName = z
  .string()
  .trim()
  .regex(/^[^<>\p{C}]{1,64}$/u, 'must be 1 to 64 characters on one line, without "<" or ">"')
  .refine((name) => name !== AUTOMATION && name !== ADMINISTRATOR, "is one of Galley's own names in the log");

export const token = z.object({
  id: z.int(),
  name: z.string(),
  role,
  limits: tokenLimits.nullable().describe('Null for a token that sees every repository and site.'),
  createdAt: z.string(),
  lastUsedAt: z.string().nullable().describe('To the minute.'),
});
export type Token = z.infer<typeof token>;

const COLUMNS = ['id', 'name', 'role', 'limits', 'created_at as createdAt', 'last_used_at as lastUsedAt'] as const;

const toToken = (row: Omit<Token, 'limits'> & { limits: string | null }): Token => ({
  ...row,
  limits: parseJsonColumn<TokenLimits>(row.limits) ?? null,
});

export async function allTokens(db: Database): Promise<Token[]> {
  return (await db.selectFrom('tokens').select(COLUMNS).orderBy('id').execute()).map(toToken);
}

/** Those that see no more than the caller does. */
export async function listTokens(installation: Installation): Promise<Token[]> {
  const isNarrow = await narrowness(installation);
  return (await allTokens(installation.db)).filter(({ limits }) => isNarrow(limits));
}

export async function createToken(
  installation: Installation,
  { name, role, ...wanted }: { name: string; role: Role; repos?: string[] | undefined; sites?: string[] | undefined },
): Promise<Token & { token: string }> {
  const [secret, limits] = [newCredential('galley_'), await checkedLimits(installation, wanted)];
  const row = { name, role, limits: limits && JSON.stringify(limits) };
  const created = await installation.db
    .insertInto('tokens')
    .values({ ...row, hash: hashOf(secret), created_at: new Date().toISOString() })
    .onConflict((conflict) => conflict.column('name').doNothing())
    .returning(COLUMNS)
    .executeTakeFirst();
  if (created) return { ...toToken(created), token: secret };
  const hint = 'Choose another name, or revoke that token first.';
  throw new GalleyError({ code: 'token_exists', message: `There is a token named ${name} already.`, hint });
}

/** Its sessions go with it. */
export async function revokeToken(installation: Installation, id: number): Promise<Token> {
  const revoked = (await listTokens(installation)).find((token) => token.id === id);
  if (revoked) {
    await installation.db.deleteFrom('tokens').where('id', '=', id).execute();
    return revoked;
  }
  const hint = guidance({
    advice: 'Settings, Tokens lists the tokens.',
    hint: '`galley token list` shows the tokens.',
  });
  throw new GalleyError({ code: 'unknown_token', kind: 'missing', message: `There is no token ${id}.`, hint });
}

/** Finds a token, and records that it was used. */
export async function useToken(db: Database, by: { secret: string } | { id: number }): Promise<Token | undefined> {
  const all = db.selectFrom('tokens').select(COLUMNS);
  const one = 'id' in by ? all.where('id', '=', by.id) : all.where('hash', '=', hashOf(by.secret));
  const found = await one.executeTakeFirst();
  if (found && (!found.lastUsedAt || Date.now() - Date.parse(found.lastUsedAt) > USE_RECORDED_EVERY_MS)) {
    await db.updateTable('tokens').set({ last_used_at: new Date().toISOString() }).where('id', '=', found.id).execute();
  }
  return found && toToken(found);
}

/** A later site with the same name may be another client's. */
export async function forgetSiteInTokens(db: Database, site: string): Promise<void> {
  for (const { id, limits } of await allTokens(db)) {
    if (!limits?.sites?.includes(site)) continue;
    const left = JSON.stringify({ ...limits, sites: limits.sites.filter((name) => name !== site) });
    await db.updateTable('tokens').set({ limits: left }).where('id', '=', id).execute();
  }
}
