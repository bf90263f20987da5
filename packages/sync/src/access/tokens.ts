import { GalleyError, guidance } from '@galley/errors';
import { z } from 'zod';
import type { Database } from '../state/database.ts';
import { type Role, role } from '../state/role.ts';
import { hashOf, newCredential } from './credential.ts';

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
  createdAt: z.string(),
  lastUsedAt: z.string().nullable().describe('To the minute.'),
});
export type Token = z.infer<typeof token>;

const COLUMNS = ['id', 'name', 'role', 'created_at as createdAt', 'last_used_at as lastUsedAt'] as const;

export function listTokens(db: Database): Promise<Token[]> {
  return db.selectFrom('tokens').select(COLUMNS).orderBy('id').execute();
}

export async function createToken(db: Database, name: string, role: Role): Promise<Token & { token: string }> {
  const secret = newCredential('galley_');
  const created = await db
    .insertInto('tokens')
    .values({ name, role, hash: hashOf(secret), created_at: new Date().toISOString() })
    .onConflict((conflict) => conflict.column('name').doNothing())
    .returning(COLUMNS)
    .executeTakeFirst();
  if (created) return { ...created, token: secret };
  const hint = 'Choose another name, or revoke that token first.';
  throw new GalleyError({ code: 'token_exists', message: `There is a token named ${name} already.`, hint });
}

/** Its sessions go with it. */
export async function revokeToken(db: Database, id: number): Promise<Token> {
  const revoked = await db.deleteFrom('tokens').where('id', '=', id).returning(COLUMNS).executeTakeFirst();
  if (revoked) return revoked;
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
  return found;
}
