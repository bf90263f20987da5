import type { Galley } from '@galley/sync';
import type { FastifyInstance, FastifyServerOptions } from 'fastify';
import type { Access } from './access.ts';

export type LoggerOptions = FastifyServerOptions['logger'];

/** Every line passes the scrubber, whichever part of the service or of a library wrote it. */
export function withSecretsScrubbed(logger: LoggerOptions, { installation }: Galley): LoggerOptions {
  if (!logger) return false;
  const given = logger === true ? {} : logger;
  const target = given.stream ?? process.stderr;
  return { ...given, stream: { write: (line: string) => target.write(installation.secrets.scrub(line)) } };
}

/** One line for each request, without its query, headers or body. Reads that succeed are only for debugging. */
export function logRequests(app: FastifyInstance, access: Access): void {
  app.addHook('onResponse', async (request, { statusCode: status, elapsedTime }) => {
    const { method, ip } = request;
    const [path = ''] = request.url.split('?');
    const isRoutine = status < 400 && method === 'GET';
    const entry = { method, path, status, ip, actor: access.identityOf(request)?.name, ms: Math.round(elapsedTime) };
    request.log[isRoutine ? 'debug' : 'info'](entry, 'request');
  });
}
