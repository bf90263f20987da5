import { createHash, timingSafeEqual } from 'node:crypto';
import swagger from '@fastify/swagger';
import { type Caller, type Galley, GalleyError, pluginArchive } from '@galley/sync';
import Fastify, { type FastifyInstance, type FastifyServerOptions } from 'fastify';
import { jsonSchemaTransform, jsonSchemaTransformObject, validatorCompiler } from 'fastify-type-provider-zod';
import { addEvents } from './events.ts';
import { handleError, sendProblem } from './problem.ts';
import { addRoutes } from './routes.ts';
import { addReviewRoutes, addWeb } from './web.ts';

export interface AppOptions {
  galley: Galley;
  /** The administrator's token. */
  token: string;
  /** The author of the commits that the service makes. */
  actor: Caller['actor'];
  version: string;
  logger?: FastifyServerOptions['logger'];
}

// An edited value for a conflict can be as large as an item.
const BODY_LIMIT = 17 * 2 ** 20;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** The service, not yet listening. */
export async function buildApp({
  galley,
  token,
  actor,
  version,
  logger = false,
}: AppOptions): Promise<FastifyInstance> {
  const app = Fastify({ logger, bodyLimit: BODY_LIMIT, forceCloseConnections: true });
  app.setValidatorCompiler(validatorCompiler);
  // The use cases are typed by the very schemas that describe the replies, so checking them again would only cost time.
  app.setSerializerCompiler(() => (data) => JSON.stringify(data));
  app.setErrorHandler(handleError);
  app.setNotFoundHandler(({ method, url }, reply) => {
    const message = `There is no route ${method} ${url.split('?')[0]}.`;
    return sendProblem(
      reply,
      new GalleyError({ code: 'unknown_route', kind: 'missing', message, hint: 'See /api/v1/openapi.json.' }),
    );
  });
  const parseJson = app.getDefaultJsonParser('error', 'error');
  app.addContentTypeParser('application/json', { parseAs: 'string' }, (request, body: string, done) =>
    body === '' ? done(null, {}) : parseJson(request, body, done),
  );
  app.addHook('onSend', async (_, reply) => {
    reply.header('cache-control', 'no-store').header('x-content-type-options', 'nosniff');
  });

  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'Galley', description: 'Git for WordPress content.', version },
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
      security: [{ token: [] }],
    },
    transform: jsonSchemaTransform,
    transformObject: jsonSchemaTransformObject,
  });
  app.get(
    '/health',
    { schema: { summary: 'Whether the service is up', security: [] }, logLevel: 'warn' },
    async () => ({ status: 'ok', version }),
  );
  app.get('/api/v1/openapi.json', { schema: { summary: 'This description', security: [] } }, async () => app.swagger());

  await app.register(
    async (api) => {
      api.addHook('onRequest', async (request, reply) => {
        const given = /^Bearer +(.+)$/i.exec(request.headers.authorization ?? '')?.[1];
        if (given !== undefined && timingSafeEqual(digest(given), digest(token))) return;
        const message = given === undefined ? 'This route needs a token.' : 'This token is not valid.';
        const error = new GalleyError({
          code: 'unauthorized',
          message,
          hint: "Send the service's GALLEY_TOKEN as Authorization: Bearer.",
        });
        return sendProblem(reply.header('www-authenticate', 'Bearer'), error, 401);
      });
      addRoutes(api, galley, () => ({ actor }));
      addEvents(api, galley, () => ({ actor }));
      addReviewRoutes(api, galley, () => ({ actor }));
      api.get(
        '/bridge.zip',
        { schema: { summary: 'Download the bridge plugin', operationId: 'getBridge' } },
        (_, reply) =>
          reply
            .type('application/zip')
            .header('content-disposition', 'attachment; filename="galley-bridge.zip"')
            .send(Buffer.from(pluginArchive())),
      );
    },
    { prefix: '/api/v1' },
  );
  await addWeb(app);
  return app;
}
