import { type AddressInfo, isIPv6 } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { GalleyError, Gate, Scheduler } from '@galley/sync';
import type { FastifyInstance } from 'fastify';
import { type AppOptions, buildApp } from './app.ts';

/** How long open requests get to end, once the operations have stopped. */
const GRACE_MS = 3000;

export interface ServiceOptions extends AppOptions {
  /** Zero takes any that is free. */
  port: number;
  host?: string | undefined;
}

export interface Service {
  app: FastifyInstance;
  url: string;
  /** Made while no administrator has a stored token or a session. */
  signInUrl: string | undefined;
  /** Stops the schedules, the operations after their present batch, and then the server. The caller closes Galley. */
  stop(): Promise<void>;
}

/** The app, listening, with its schedules running and its unfinished operations taken up. */
export async function startService({ port, host = '127.0.0.1', ...options }: ServiceOptions): Promise<Service> {
  const { galley, actor, token } = options;
  const app = await buildApp({ ...options, drains: true });
  await app.listen({ port, host }).catch((error: Error) => {
    const hint = 'Choose another --port or --host.';
    throw new GalleyError({ code: 'cannot_listen', message: `${error.message}.`, hint });
  });
  const name = host === '0.0.0.0' || host === '::' ? 'localhost' : isIPv6(host) ? `[${host}]` : host;
  const url = `http://${name}:${(app.server.address() as AddressInfo).port}`;

  const scheduler = new Scheduler(galley, {
    email: actor.email,
    onError: ({ code, message, hint }, schedule) => app.log.warn({ schedule, code, hint }, message),
  });
  const stop = async () => {
    const closed = app.close();
    await Promise.all([scheduler.stop(), galley.stopOperations()]);
    await Promise.race([closed, sleep(GRACE_MS, undefined, { ref: false })]);
    app.server.closeAllConnections();
    await closed;
  };
  try {
    await scheduler.start();
    const needsLink = !(await new Gate(galley.installation.db, { token, name: actor.name }).hasAdministrator());
    const link = needsLink ? await galley.call('createSignInLink', { origin: url }, { actor }) : undefined;
    return { app, url, signInUrl: link?.url, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
