import { type AddressInfo, isIPv6 } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { createSignInLink, GalleyError, Gate } from '@galley/sync';
import type { FastifyInstance } from 'fastify';
import { type AppOptions, buildApp } from './app.ts';
import { workerOf } from './worker.ts';

/** How long open requests get to end, once the operations have stopped. */
const GRACE_MS = 3000;

export interface ServiceOptions extends AppOptions {
  /** Zero takes any that is free. */
  port: number;
  host?: string | undefined;
  /** False leaves the queue and the schedules to other processes. */
  worker?: boolean | undefined;
  concurrency?: number | undefined;
}

export interface Service {
  app: FastifyInstance;
  url: string;
  /** Made while no administrator has a stored token or a session. */
  signInUrl: string | undefined;
  /** Stops the schedules, the operations after their present batch, and then the server. The caller closes Galley. */
  stop(): Promise<void>;
}

/** The app, listening, with a worker beside it. */
export async function startService({ port, host = '127.0.0.1', ...options }: ServiceOptions): Promise<Service> {
  const { galley, actor, token } = options;
  const app = await buildApp({ ...options, drains: true });
  await app.listen({ port, host }).catch((error: NodeJS.ErrnoException) => {
    const [message, hint] =
      error.code === 'EADDRINUSE'
        ? [`Port ${port} is in use, perhaps by another Galley.`, 'Stop that program, or choose another --port.']
        : [`Galley cannot listen on ${host}, port ${port} (${error.code}).`, 'Choose another --port or --host.'];
    throw new GalleyError({ code: 'cannot_listen', message, hint });
  });
  const name = host === '0.0.0.0' || host === '::' ? 'localhost' : isIPv6(host) ? `[${host}]` : host;
  const url = `http://${name}:${(app.server.address() as AddressInfo).port}`;

  const worker = options.worker === false ? undefined : workerOf(options, app.log);
  const stop = async () => {
    const closed = app.close();
    await Promise.all([worker?.stop(), galley.stopOperations()]);
    await Promise.race([closed, sleep(GRACE_MS, undefined, { ref: false })]);
    app.server.closeAllConnections();
    await closed;
  };
  try {
    galley.installation.presence.announce();
    await worker?.start();
    const needsLink = !(await new Gate(galley.installation.db, { token, name: actor.name }).hasAdministrator());
    // Nobody asked for this one, so it is not in the log, and a start leaves a new data folder unused.
    const link = needsLink ? await createSignInLink(galley.installation, url) : undefined;
    return { app, url, signInUrl: link?.url, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
