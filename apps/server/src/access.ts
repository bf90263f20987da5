import {
  type BrowserSession,
  beyondLimits,
  type Caller,
  type Galley,
  Gate,
  guidance,
  type Identity,
  permits,
  type Role,
  sameSecret,
} from '@galley/sync';
import { parse } from 'cookie';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { HttpError } from './problem.ts';
import { Throttle } from './throttle.ts';

export const COOKIE = 'galley_session';

declare module 'fastify' {
  interface FastifySchema {
    /** The least role that may call the route, which OpenAPI also shows. Without one: viewer to read, else admin. */
    'x-role'?: Role;
  }
  interface FastifyContextConfig {
    /** Whether the route keeps to a limited token's reach. Without it, the route is closed to such a token. */
    keepsToReach?: boolean;
  }
}

/** For a route that shows nothing of any client, or that hands its caller to whatever does. */
export const KEEPS_TO_REACH = { keepsToReach: true };

const isRead = ({ method }: { method: unknown }): boolean => method === 'GET' || method === 'HEAD';

export const sessionSecretOf = (request: FastifyRequest): string | undefined =>
  parse(request.headers.cookie ?? '')[COOKIE];

const unauthorized = (message: string): HttpError =>
  new HttpError(
    401,
    'unauthorized',
    message,
    guidance({
      advice: 'Ask an administrator for a token. They make one under Settings, Tokens.',
      hint: 'Send a token as Authorization: Bearer. `galley token create` makes one.',
    }),
    {
      'www-authenticate': 'Bearer',
    },
  );

/** Decides who a request is from, and whether they may make it. */
export class Access {
  readonly gate: Gate;
  readonly #throttle = new Throttle();
  readonly #identities = new WeakMap<FastifyRequest, Identity>();

  constructor(
    galley: Galley,
    token: string | undefined,
    private readonly actor: Caller['actor'],
  ) {
    if (token) galley.installation.secrets.remember(token);
    this.gate = new Gate(galley.installation.db, { token, name: actor.name });
  }

  /** Closes every route of a scope to strangers, before its body is read. */
  guard(scope: FastifyInstance): void {
    scope.addHook('onRoute', (route) => {
      const declared = route.schema?.['x-role'] ?? (route.config as { role?: Role } | undefined)?.role;
      route.schema = Object.assign(route.schema ?? {}, { 'x-role': declared ?? (isRead(route) ? 'viewer' : 'admin') });
    });
    scope.addHook('onRequest', async (request) => {
      const { name, role, reach } = await this.#identify(request);
      const needed = request.routeOptions.schema?.['x-role'] ?? 'admin';
      this.#identities.set(request, { name, role, reach });
      if (reach && !request.routeOptions.config.keepsToReach)
        throw beyondLimits('A limited token cannot use this route.');
      if (permits(role, needed)) return;
      const message = `This needs the role ${needed}, and ${name} has the role ${role}.`;
      throw new HttpError(403, 'forbidden', message, 'Ask an admin for a token with that role.');
    });
  }

  identityOf(request: FastifyRequest): Identity | undefined {
    return this.#identities.get(request);
  }

  callerOf = (request: FastifyRequest): Caller => {
    const { name, role, reach } = this.#identities.get(request) as Identity;
    return { actor: { name, email: this.actor.email }, role, reach };
  };

  /** Checks a credential, unless its sender has got too many wrong. */
  async admit<Found>(
    { ip }: FastifyRequest,
    credential: string,
    check: () => Promise<Found | undefined>,
    options: { countRepeats: boolean },
  ): Promise<Found> {
    const seconds = this.#throttle.secondsToWait(ip, credential);
    if (seconds > 0) {
      const message = 'Too many wrong tokens came from this address.';
      const headers = { 'retry-after': String(seconds) };
      throw new HttpError(429, 'too_many_attempts', message, `Try again in ${seconds} seconds.`, headers);
    }
    const found = await check();
    if (found === undefined) {
      this.#throttle.failed(ip, credential, options);
      throw unauthorized('This token is not valid. A sign-in link works only once, and for an hour.');
    }
    this.#throttle.succeeded(ip, credential);
    return found;
  }

  async sessionOf(request: FastifyRequest): Promise<BrowserSession> {
    const secret = sessionSecretOf(request);
    const session = secret === undefined ? undefined : await this.gate.session(secret);
    if (!session) throw unauthorized(secret === undefined ? 'This route needs a token.' : 'The session has ended.');
    if (isRead(request) || sameSecret(String(request.headers['x-csrf-token']), session.csrf)) return session;
    const hint = 'Send the csrf value of GET /api/v1/session as X-CSRF-Token.';
    throw new HttpError(403, 'csrf', "A browser's request for a change lacks its session's CSRF token.", hint);
  }

  #identify(request: FastifyRequest): Promise<Identity> {
    const given = /^Bearer +(.+)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (given === undefined) return this.sessionOf(request);
    return this.admit(request, given, () => this.gate.holderOf(given), { countRepeats: false });
  }
}
