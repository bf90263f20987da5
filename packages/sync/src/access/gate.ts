import { createHmac, timingSafeEqual } from 'node:crypto';
import type { Database } from '../state/database.ts';
import type { Reach } from '../state/reach.ts';
import type { Role } from '../state/role.ts';
import { hashOf, newCredential } from './credential.ts';
import { reachOf } from './limits.ts';
import { spendSignInCode } from './sign-in-links.ts';
import { ADMINISTRATOR, allTokens, useToken } from './tokens.ts';

export const SESSION_SECONDS = 14 * 86_400;

export interface Identity {
  name: string;
  role: Role;
  /** Only for a limited token. */
  reach?: Reach | undefined;
}

export interface BrowserSession extends Identity {
  csrf: string;
}

const keyed = (session: string, text: string): string => createHmac('sha256', session).update(text).digest('base64url');

export const sameSecret = (a: string, b: string): boolean =>
  timingSafeEqual(Buffer.from(hashOf(a)), Buffer.from(hashOf(b)));

/** Tells who holds a token or a browser session. */
export class Gate {
  constructor(
    private readonly db: Database,
    /** The service's own token, which is an administrator's and is never stored. */
    private readonly own: { token: string | undefined; name: string },
  ) {}

  async holderOf(secret: string): Promise<(Identity & { id?: number }) | undefined> {
    const { token, name } = this.own;
    return token && sameSecret(secret, token) ? { name, role: 'admin' } : this.#stored({ secret });
  }

  async #stored(by: Parameters<typeof useToken>[1]): Promise<(Identity & { id: number }) | undefined> {
    const token = await useToken(this.db, by);
    return token && { id: token.id, name: token.name, role: token.role, reach: await reachOf(this.db, token.limits) };
  }

  /** Takes a token or the code of a sign-in link, and returns the secret of a new session. */
  async signIn(credential: string): Promise<string | undefined> {
    const holder = await this.holderOf(credential);
    if (!holder && !(await spendSignInCode(this.db, credential))) return undefined;
    const session = newCredential();
    await this.db.deleteFrom('sessions').where('expires_at', '<=', Date.now()).execute();
    await this.db
      .insertInto('sessions')
      .values({
        hash: hashOf(session),
        token_id: holder?.id ?? null,
        // Ends the session when the service's token changes, and lets nobody test guesses against the database.
        own_token_proof: holder && holder.id === undefined ? keyed(session, credential) : null,
        expires_at: Date.now() + SESSION_SECONDS * 1000,
      })
      .execute();
    return session;
  }

  async session(session: string): Promise<BrowserSession | undefined> {
    const row = await this.#live().where('hash', '=', hashOf(session)).executeTakeFirst();
    if (!row) return undefined;
    const csrf = keyed(session, 'csrf');
    if (row.token_id !== null) {
      const token = await this.#stored({ id: row.token_id });
      return token && { name: token.name, role: token.role, reach: token.reach, csrf };
    }
    if (row.own_token_proof === null) return { name: ADMINISTRATOR, role: 'admin', csrf };
    const stillValid = row.own_token_proof === keyed(session, this.own.token ?? '');
    return stillValid ? { name: this.own.name, role: 'admin', csrf } : undefined;
  }

  async signOut(session: string): Promise<void> {
    await this.db.deleteFrom('sessions').where('hash', '=', hashOf(session)).execute();
  }

  /** Whether some administrator of the whole service has a stored token or a session, and so needs no sign-in link. */
  async hasAdministrator(): Promise<boolean> {
    if ((await allTokens(this.db)).some(({ role, limits }) => role === 'admin' && !limits)) return true;
    return (await this.#live().where('token_id', 'is', null).executeTakeFirst()) !== undefined;
  }

  #live() {
    return this.db.selectFrom('sessions').selectAll().where('expires_at', '>', Date.now());
  }
}
