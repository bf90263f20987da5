import helmet from '@fastify/helmet';
import swagger from '@fastify/swagger';
import { type Caller, type Galley, GalleyError, getSettings } from '@galley/sync';
import Fastify, { type FastifyInstance, LogController } from 'fastify';
import { jsonSchemaTransform, jsonSchemaTransformObject, validatorCompiler } from 'fastify-type-provider-zod';
import { Access, COOKIE } from './access.ts';
import { addDownloads } from './downloads.ts';
import { addEvents } from './events.ts';
import { type LoggerOptions, logRequests, withSecretsScrubbed } from './logging.ts';
import { addMetrics } from './metrics.ts';
import { handleError, sendProblem } from './problem.ts';
import { addRoutes } from './routes.ts';
import { addSessionRoutes } from './session.ts';
import { addTransferRoutes } from './transfer.ts';
import { addReviewRoutes, addWeb } from './web.ts';
import { addWebhooks } from './webhooks.ts';

export interface AppOptions {
  galley: Galley;
  /** An administrator's token, besides those that are stored. */
  token?: string | undefined;
  /** Who holds that token. Commits made with a stored token have its name, and this address. */
  actor: Caller['actor'];
  version: string;
  logger?: LoggerOptions;
  /** The addresses or ranges of the proxies whose X-Forwarded headers are believed. */
  trustProxy?: string[] | undefined;
}

const BODY_LIMIT = 2 ** 20;
const REQUEST_TIMEOUT_MS = 120_000;

/** The service, not yet listening and without a worker. One that `drains` lets open requests end as it closes. */
export async function buildApp(options: AppOptions & { drains?: boolean }): Promise<FastifyInstance> {
  const { galley, token, actor, version, logger, trustProxy = false, drains } = options;
  const app = Fastify({
    logger: withSecretsScrubbed(logger, galley),
    logController: new LogController({ disableRequestLogging: true }),
    trustProxy,
    bodyLimit: BODY_LIMIT,
    requestTimeout: REQUEST_TIMEOUT_MS,
    forceCloseConnections: drains ? 'idle' : true,
    frameworkErrors: handleError,
  });
  const access = new Access(galley, token, actor);
  speakJson(app);
  await addSecurityHeaders(app);
  logRequests(app, access);
  await describe(app, version);
  await addMetrics(app, galley, access);

  app.get('/health', { schema: { summary: 'Whether the service and its database answer', security: [] } }, async () => {
    await getSettings(galley.installation);
    return { status: 'ok', version };
  });
  addSessionRoutes(app, galley, access);
  await app.register(async (scope) => addWebhooks(scope, galley));
  await app.register(
    async (api) => {
      access.guard(api);
      for (const add of [addRoutes, addEvents, addDownloads, addReviewRoutes, addTransferRoutes])
        await add(api, galley, access.callerOf);
    },
    { prefix: '/api/v1' },
  );
  await addWeb(app);
  return app;
}

function speakJson(app: FastifyInstance): void {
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
}

/** A route that serves a page sets a policy of its own over these. */
async function addSecurityHeaders(app: FastifyInstance): Promise<void> {
  await app.register(helmet, {
    contentSecurityPolicy: { useDefaults: false, directives: { defaultSrc: ["'none'"], frameAncestors: ["'none'"] } },
    strictTransportSecurity: { includeSubDomains: false },
  });
  app.addHook('onSend', async (_, reply) => {
    if (!reply.hasHeader('cache-control')) reply.header('cache-control', 'no-store');
  });
}

async function describe(app: FastifyInstance, version: string): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'Galley', description: 'Git for WordPress content.', version },
      components: {
        securitySchemes: {
          token: { type: 'http', scheme: 'bearer' },
          session: { type: 'apiKey', in: 'cookie', name: COOKIE },
        },
      },
      security: [{ token: [] }, { session: [] }],
    },
    transform: jsonSchemaTransform,
    transformObject: jsonSchemaTransformObject,
  });
  app.get('/api/v1/openapi.json', { schema: { summary: 'This description', security: [] } }, async () => app.swagger());
}
