import { type Galley, getSettings, role, SESSION_SECONDS, tokenLimits } from '@galley/sync';
import { serialize } from 'cookie';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { type Access, COOKIE, sessionSecretOf } from './access.ts';

const PATH = '/api/v1/session';
const session = z.object({
  name: z.string(),
  role,
  reach: tokenLimits
    .extend({ branches: z.array(z.object({ repo: z.string(), branch: z.string() })) })
    .optional()
    .describe('What a limited token sees.'),
  csrf: z.string().describe('To send as X-CSRF-Token.'),
});

/** Signing a browser in and out. */
export function addSessionRoutes(app: FastifyInstance, galley: Galley, access: Access): void {
  async function cookie(request: FastifyRequest, value: string, maxAge: number): Promise<string> {
    const { publicUrl } = await getSettings(galley.installation);
    const secure =
      request.protocol === 'https' ||
      request.headers.origin?.startsWith('https:') ||
      publicUrl === `https://${request.host}`;
    return serialize(COOKIE, value, { path: '/api/v1', httpOnly: true, sameSite: 'strict', secure, maxAge });
  }
  const described = (operationId: string, summary: string) => ({ operationId, summary, tags: ['session'] });

  app.post<{ Body: { token: string } }>(
    PATH,
    {
      bodyLimit: 4096,
      schema: {
        ...described('signIn', 'Sign a browser in, with a token or the code of a sign-in link'),
        security: [],
        body: z.strictObject({ token: z.string().trim() }),
        response: { 200: session },
      },
    },
    async (request, reply) => {
      const { token } = request.body;
      const secret = await access.admit(request, token, () => access.gate.signIn(token), { countRepeats: true });
      reply.header('set-cookie', await cookie(request, secret, SESSION_SECONDS));
      return access.gate.session(secret);
    },
  );
  const security = [{ session: [] }];
  app.get(
    PATH,
    { schema: { ...described('getSession', 'Show who is signed in'), security, response: { 200: session } } },
    (request) => access.sessionOf(request),
  );
  app.delete(PATH, { schema: { ...described('signOut', 'Sign out'), security } }, async (request, reply) => {
    await access.sessionOf(request);
    await access.gate.signOut(sessionSecretOf(request) as string);
    reply.header('set-cookie', await cookie(request, '', 0));
    return {};
  });
}
