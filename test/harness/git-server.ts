import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type LfsServer, lfsServerIn } from './lfs-server.ts';

export const hasGit = spawnSync('git', ['--version']).status === 0;

/** Keeps the developer's own configuration, and the repository that the tests run in, away from native Git. */
export const GIT_ENV = {
  PATH: process.env.PATH,
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_AUTHOR_NAME: 'Other User',
  GIT_AUTHOR_EMAIL: 'other@example.com',
  GIT_COMMITTER_NAME: 'Other User',
  GIT_COMMITTER_EMAIL: 'other@example.com',
};

/** Blocks the process that also runs the server, so give it folders and never the server's URLs. */
export function runGit(dir: string, args: string[], input?: string | Uint8Array): string {
  const options = { cwd: dir, env: GIT_ENV, input, stdio: 'pipe', maxBuffer: 2 ** 28 } as const;
  return execFileSync('git', args, options).toString().trimEnd();
}

export interface Exchange {
  /** `info/refs`, `git-upload-pack` or `git-receive-pack`. */
  endpoint: string;
  bytesIn: number;
  bytesOut: number;
  /** In the pack that went either way. */
  objects: number;
}

export interface TestRemote {
  url: string;
  token: string;
  /** May fetch, and gets a 403 for a push. */
  readOnlyToken: string;
  dir: string;
  /** Runs native Git in the bare repository, and returns its output without the final newline. */
  git(...args: string[]): string;
  /** Commits as another user. `undefined` removes a file. A new branch starts with no parent. */
  commit(
    files: Record<string, string | Uint8Array | undefined>,
    options?: { branch?: string; message?: string },
  ): string;
  /** Installs a shell script as a hook, such as `pre-receive`. */
  hook(name: string, script: string): void;
  /** Every request that reached Git. Empty it to start counting afresh. */
  exchanges: Exchange[];
  lfs: LfsServer;
}

/** Returns true if it has answered the request itself. */
export type Interceptor = (request: IncomingMessage, response: ServerResponse) => boolean | undefined;

export interface GitServer {
  origin: string;
  createRemote(name?: string): TestRemote;
  /** Sees each request first, until it is replaced or cleared. */
  intercept(interceptor: Interceptor | undefined): void;
  stop(): Promise<void>;
}

export async function startGitServer(): Promise<GitServer> {
  const root = mkdtempSync(join(tmpdir(), 'galley-remotes-'));
  const remotes = new Map<string, TestRemote>();
  let interceptor: Interceptor | undefined;

  const server = createServer((request, response) => {
    if (interceptor?.(request, response)) return;
    const [, name = '', endpoint = ''] = /^\/(.+)\.git\/([^?]*)/.exec(request.url ?? '') ?? [];
    const remote = remotes.get(name);
    if (remote && endpoint.startsWith('lfs-files/')) return void remote.lfs.transfer(request, response);
    const status = remote ? authorize(remote, request) : 404;
    if (remote && status === 200 && endpoint === 'info/lfs/objects/batch')
      return void remote.lfs.batch(request, response, passwordOf(request) === remote.token);
    if (remote && status === 200) return serve(remote, endpoint, request, response);
    response.writeHead(status, status === 401 ? { 'www-authenticate': 'Basic realm="git"' } : {}).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  return {
    origin,
    createRemote(name = `remote-${remotes.size + 1}`) {
      const remote = createRemote(join(root, `${name}.git`), `${origin}/${name}.git`);
      remotes.set(name, remote);
      return remote;
    },
    intercept(next) {
      interceptor = next;
    },
    async stop() {
      server.close();
      server.closeAllConnections();
      await once(server, 'close');
      rmSync(root, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

function createRemote(dir: string, url: string): TestRemote {
  runGit(tmpdir(), ['init', '--bare', '--initial-branch=main', dir]);
  const git = (...args: string[]) => runGit(dir, args);
  git('config', 'receive.fsckObjects', 'true');
  git('config', 'receive.autogc', 'false');
  return {
    url,
    dir,
    git,
    token: `token-${randomBytes(12).toString('hex')}`,
    readOnlyToken: `token-${randomBytes(12).toString('hex')}`,
    exchanges: [],
    lfs: lfsServerIn(join(dir, 'lfs'), url),
    hook: (name, script) => writeFileSync(join(dir, 'hooks', name), `#!/bin/sh\n${script}\n`, { mode: 0o755 }),
    commit(files, { branch = 'main', message = 'Edit as another user' } = {}) {
      const ref = `refs/heads/${branch}`;
      const parent = git('for-each-ref', '--format=%(objectname)', ref);
      const data = (content: string | Uint8Array) => [`data ${Buffer.byteLength(content)}\n`, content, '\n'];
      const script = [
        `commit ${ref}\ncommitter Other User <other@example.com> now\n`,
        ...data(`${message}\n`),
        parent && `from ${parent}\n`,
        ...Object.entries(files).flatMap(([path, content]) =>
          content === undefined ? `D ${path}\n` : [`M 100644 inline ${path}\n`, ...data(content)],
        ),
      ];
      runGit(
        dir,
        ['fast-import', '--quiet', '--date-format=now'],
        Buffer.concat(script.map((part) => Buffer.from(part))),
      );
      return git('rev-parse', ref);
    },
  };
}

function passwordOf(request: IncomingMessage): string | undefined {
  const credentials = Buffer.from(request.headers.authorization?.replace(/^Basic /, '') ?? '', 'base64').toString();
  const [username, password] = credentials.split(':');
  return username ? password : undefined;
}

function authorize(remote: TestRemote, request: IncomingMessage): number {
  const password = passwordOf(request);
  if (password !== remote.token && password !== remote.readOnlyToken) return 401;
  return password === remote.readOnlyToken && request.url?.includes('git-receive-pack') ? 403 : 200;
}

function serve(remote: TestRemote, endpoint: string, request: IncomingMessage, response: ServerResponse): void {
  const backend = spawn('git', ['http-backend'], {
    stdio: ['pipe', 'pipe', 'ignore'],
    env: {
      ...GIT_ENV,
      GIT_PROJECT_ROOT: remote.dir,
      GIT_HTTP_EXPORT_ALL: '1',
      GIT_PROTOCOL: String(request.headers['git-protocol'] ?? ''),
      REMOTE_USER: 'galley',
      PATH_INFO: `/${endpoint}`,
      REQUEST_METHOD: request.method,
      QUERY_STRING: request.url?.split('?')[1] ?? '',
      CONTENT_TYPE: request.headers['content-type'],
      HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
    },
  });
  const exchange: Exchange = { endpoint, bytesIn: 0, bytesOut: 0, objects: 0 };
  remote.exchanges.push(exchange);
  request.on('data', meter(exchange, 'bytesIn')).pipe(backend.stdin);
  backend.stdin.on('error', () => request.resume());
  response.on('close', () => {
    backend.stdin.destroy();
    backend.stdout.destroy();
  });

  let head = Buffer.alloc(0);
  backend.stdout.on('data', function readHead(chunk: Buffer) {
    head = Buffer.concat([head, chunk]);
    const end = head.indexOf('\r\n\r\n');
    if (end < 0) return;
    const lines = head.toString('latin1', 0, end).split('\r\n');
    const { Status = '200', ...headers } = Object.fromEntries(lines.map((line) => line.split(': ')));
    const count = meter(exchange, 'bytesOut');
    count(head.subarray(end + 4));
    response.writeHead(Number.parseInt(Status, 10), headers).write(head.subarray(end + 4));
    backend.stdout.off('data', readHead).on('data', count).pipe(response);
  });
  backend.on('close', () => response.headersSent || response.writeHead(500).end());
}

/** Reads the number of objects from the pack's header, which comes before any content that could look like one. */
function meter(exchange: Exchange, direction: 'bytesIn' | 'bytesOut'): (chunk: Buffer) => void {
  let tail: Buffer | undefined = Buffer.alloc(0);
  return (chunk) => {
    exchange[direction] += chunk.length;
    if (!tail) return;
    const bytes = Buffer.concat([tail, chunk]);
    const at = bytes.indexOf('PACK\0\0\0\x02');
    const found = at >= 0 && at + 12 <= bytes.length;
    if (found) exchange.objects = bytes.readUInt32BE(at + 8);
    tail = found ? undefined : bytes.subarray(-11);
  };
}
