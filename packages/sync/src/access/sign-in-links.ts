import { z } from 'zod';
import type { Database } from '../state/database.ts';
import type { Installation } from '../state/installation.ts';
import { getSettings } from '../state/settings.ts';
import { hashOf, newCredential } from './credential.ts';

const LIFETIME_MS = 3_600_000;

export const signInLink = z.object({
  url: z.string().describe('Signs one browser in as an administrator, once.'),
  expiresAt: z.string(),
});

/** The code is in the fragment, which a browser sends to no server and so to no log. */
export async function createSignInLink(
  installation: Installation,
  givenOrigin: string,
): Promise<z.infer<typeof signInLink>> {
  const { db } = installation;
  const origin = (await getSettings(installation)).publicUrl ?? givenOrigin;
  const [code, expiresAt] = [newCredential(), Date.now() + LIFETIME_MS];
  await db.deleteFrom('sign_in_codes').where('expires_at', '<=', Date.now()).execute();
  await db
    .insertInto('sign_in_codes')
    .values({ hash: hashOf(code), expires_at: expiresAt })
    .execute();
  return { url: `${origin}/sign-in#code=${code}`, expiresAt: new Date(expiresAt).toISOString() };
}

export async function spendSignInCode(db: Database, code: string): Promise<boolean> {
  const { numDeletedRows } = await db
    .deleteFrom('sign_in_codes')
    .where('hash', '=', hashOf(code))
    .where('expires_at', '>', Date.now())
    .executeTakeFirst();
  return numDeletedRows > 0;
}
