import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { type ServiceOptions, startService } from '@galley/server';
import { Galley } from '@galley/sync';
import { onTestFinished, vi } from 'vitest';
import { TestGalley } from './galley.ts';

export const OWN_TOKEN = 'the-token-of-the-service-itself';

interface Options {
  /** The service's own, unless given. Null sends none. */
  token?: string | null;
  body?: unknown;
  headers?: Record<string, string>;
}

export function clientOf(origin: string) {
  return async (method: string, route: string, { token = OWN_TOKEN, body, headers }: Options = {}) => {
    const response = await fetch(new URL(route.replace(/^(?!\/)/, '/api/v1/'), origin), {
      method,
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...headers,
      },
      body: typeof body === 'string' || body === undefined ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json') && text !== '';
    return { status: response.status, headers: response.headers, text, body: isJson ? JSON.parse(text) : undefined };
  };
}

/** A service on a data folder, as another process would open it. A route without a leading slash is under /api/v1. */
export async function serve(given?: TestGalley, options: Partial<ServiceOptions> = {}) {
  const local = given ?? (await TestGalley.forThisTest());
  const galley = await Galley.open(local.options);
  const log: string[] = [];
  const service = await startService({
    galley,
    port: 0,
    token: OWN_TOKEN,
    actor: { name: 'Galley', email: 'galley@example.test' },
    version: '0.0.0',
    logger: { level: 'debug', stream: { write: (line) => void log.push(line) } },
    ...options,
  });
  let stopped: Promise<void> | undefined;
  const stop = () => {
    stopped ??= service.stop().then(() => galley.close());
    return stopped;
  };
  onTestFinished(stop);
  return { ...service, stop, galley, local, log, api: clientOf(service.url) };
}

/** A server on loopback that lasts for one test. Returns its origin. */
export async function listen(listener: RequestListener): Promise<string> {
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** An empty Git remote that needs no Git, and whose answers can be held back. */
export async function emptyRemote() {
  const waiting: (() => void)[] = [];
  const remote = {
    url: '',
    requests: 0,
    held: false,
    status: 200,
    headers: {} as Record<string, string>,
    /** Answers what has been held back, and all that follows. */
    release() {
      remote.held = false;
      for (const answer of waiting.splice(0)) answer();
    },
  };
  const origin = await listen((_, response) => {
    remote.requests++;
    const type = { 'content-type': 'application/x-git-upload-pack-advertisement' };
    const answer = () =>
      response.writeHead(remote.status, { ...type, ...remote.headers }).end('001e# service=git-upload-pack\n00000000');
    if (remote.held) waiting.push(answer);
    else answer();
  });
  remote.url = `${origin}/content.git`;
  return remote;
}

export const eventually = <T>(check: () => T | Promise<T>): Promise<T> =>
  vi.waitFor(check, { timeout: 60_000, interval: 50 });

/** Every byte that a data folder holds, apart from its locks, which reading would release. */
export function bytesIn(folder: string): string {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && path.basename(entry.parentPath) !== 'locks')
    .map((entry) => readFileSync(path.join(entry.parentPath, entry.name), 'latin1'))
    .join('');
}
