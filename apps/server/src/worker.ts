import { Worker } from '@galley/sync';
import Fastify, { type FastifyBaseLogger } from 'fastify';
import type { AppOptions } from './app.ts';
import { withSecretsScrubbed } from './logging.ts';

type Options = Pick<AppOptions, 'galley' | 'actor' | 'logger'> & { concurrency?: number | undefined };

export const workerOf = ({ galley, actor, concurrency }: Options, log: FastifyBaseLogger): Worker =>
  new Worker(galley, {
    email: actor.email,
    concurrency,
    onSuccess: (about) => log.info(about, 'operation succeeded'),
    onError: ({ code, message, hint }, about) => log.warn({ ...about, code, hint }, message),
  });

/** A worker without the API, which logs as the service does. */
export async function startWorker(options: Options): Promise<Worker> {
  const worker = workerOf(options, Fastify({ logger: withSecretsScrubbed(options.logger, options.galley) }).log);
  await worker.start().catch(async (error) => {
    await worker.stop();
    throw error;
  });
  return worker;
}
