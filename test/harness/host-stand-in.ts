import type { IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { startGitServer, type TestRemote } from './git-server.ts';

export interface StoredRequest {
  number: number;
  source: string;
  base: string;
  title: string;
  description: string;
  state: 'open' | 'closed' | 'merged';
  fromFork?: boolean;
  /** Set by the merge. */
  head?: string;
  landedAs?: string;
}

export interface ApiCall {
  method: string;
  /** Below the API's root, still encoded. */
  path: string;
  query: URLSearchParams;
  headers: IncomingMessage['headers'];
  body: Record<string, string> | undefined;
}

export interface ApiReply {
  status: number;
  body?: unknown;
  headers?: Record<string, string>;
}

export interface HostState {
  apiUrl: string;
  remote: TestRemote;
  /** Where the repository is now. The remote's URL keeps the path that it had first. */
  path: string;
  firstPath: string;
  requests: StoredRequest[];
  headOf(request: StoredRequest): string;
  hasBranch(name: string): boolean;
}

/** What differs between the hosts. */
export interface Dialect {
  provider: 'github' | 'gitlab';
  apiRoot: string;
  path: string;
  protection: string;
  answer(call: ApiCall, state: HostState): ApiReply;
}

/** Real `git http-backend`, and over the same repository a REST API that keeps pull requests. Lasts for one test. */
export async function startHost(dialect: Dialect) {
  const server = await startGitServer();
  onTestFinished(() => server.stop());
  const remote = server.createRemote(dialect.path);
  const tip = (branch: string) => remote.git('for-each-ref', '--format=%(objectname)', `refs/heads/${branch}`);
  const state: HostState = {
    apiUrl: server.origin + dialect.apiRoot,
    remote,
    path: dialect.path,
    firstPath: dialect.path,
    requests: [],
    headOf: (request) => request.head ?? (tip(request.source) || '0'.repeat(40)),
    hasBranch: (name) => tip(name) !== '',
  };
  const host = {
    state,
    remote,
    origin: server.origin,
    traffic: [] as { call: ApiCall; reply: ApiReply }[],
    /** Sees each API call first, and may answer it. */
    override: undefined as ((call: ApiCall) => ApiReply | undefined) | undefined,

    protect(branch: string): void {
      const refuse = `echo '${dialect.protection}' >&2; exit 1`;
      remote.hook(
        'pre-receive',
        `while read old new ref; do [ "$ref" != refs/heads/${branch} ] || { ${refuse}; }; done`,
      );
    },

    merge(number: number, method: 'merge' | 'squash', { deleteBranch = true } = {}): void {
      const request = state.requests[number - 1] as StoredRequest;
      const [base, head] = [tip(request.base), tip(request.source)];
      const tree = remote.git('merge-tree', '--write-tree', base, head);
      const parents = method === 'merge' ? ['-p', base, '-p', head] : ['-p', base];
      const landedAs = remote.git('commit-tree', tree, ...parents, '-m', request.title);
      remote.git('update-ref', `refs/heads/${request.base}`, landedAs);
      if (deleteBranch) remote.git('update-ref', '-d', `refs/heads/${request.source}`);
      Object.assign(request, { state: 'merged', head, landedAs });
    },
  };

  server.intercept((request, response) => {
    const { pathname, searchParams: query } = new URL(request.url ?? '', server.origin);
    if (!pathname.startsWith(`${dialect.apiRoot}/`)) return false;
    text(request).then((sent) => {
      const { method = '', headers } = request;
      const call = {
        method,
        headers,
        query,
        path: pathname.slice(dialect.apiRoot.length),
        body: sent ? JSON.parse(sent) : undefined,
      };
      const reply = host.override?.(call) ?? dialect.answer(call, state);
      host.traffic.push({ call, reply });
      response.writeHead(reply.status, { 'content-type': 'application/json', ...reply.headers });
      response.end(JSON.stringify(reply.body ?? {}));
    });
    return true;
  });
  return host;
}

/** One page of a list, with the Link header that both hosts use. */
export function pageOf<Entry>(all: Entry[], { path, query }: ApiCall, { apiUrl }: HostState) {
  const [page, size] = [Number(query.get('page') ?? 1), Number(query.get('per_page') ?? 20)];
  const next = new URLSearchParams({ ...Object.fromEntries(query), page: String(page + 1) });
  const headers: Record<string, string> =
    page * size < all.length ? { link: `<${apiUrl}${path}?${next}>; rel="next"` } : {};
  return { status: 200, headers, body: all.slice((page - 1) * size, page * size) };
}
