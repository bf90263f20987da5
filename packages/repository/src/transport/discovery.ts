import type { HttpClient } from 'isomorphic-git';
import { isOid, type Oid } from '../objects/object.ts';
import { isBranchName } from '../refs/ref-name.ts';
import { Connection } from './connection.ts';
import { FLUSH, readLines } from './pkt-line.ts';
import { BRANCHES, type Remote, type Service, type TransportOptions, UPLOADS } from './remote.ts';
import { notGit, remoteFailed } from './remote-errors.ts';

export interface RemoteBranches {
  /** Keyed by short name. Branches that `isBranchName` refuses are left out. */
  branches: Map<string, Oid>;
  /** Unknown when the remote's HEAD names no commit yet, and when asking `forPush`. */
  defaultBranch: string | undefined;
}

export interface Advertisement extends RemoteBranches {
  /** What pushes in steps have under way or left behind, by full name. */
  uploads: Map<string, Oid>;
  /** Those of `wanted` that the remote offers. */
  capabilities(...wanted: string[]): string[];
}

export async function listRemote(
  remote: Remote,
  options: TransportOptions & { forPush?: boolean | undefined } = {},
): Promise<RemoteBranches> {
  const service = options.forPush ? 'git-receive-pack' : 'git-upload-pack';
  const { branches, defaultBranch } = await discover(new Connection(remote, options), service);
  return { branches, defaultBranch };
}

export async function discover(connection: Connection, service: Service): Promise<Advertisement> {
  const { refs = [], capabilities } = await parse(connection, service, await connection.advertisement(service));
  const offered: Record<string, unknown> = capabilities;
  if ((offered['object-format'] ?? 'sha1') !== 'sha1') throw notGit(connection.url, 'it does not use SHA-1 object IDs');
  const branches = new Map<string, Oid>();
  for (const { ref, oid } of refs) {
    const name = ref.slice(BRANCHES.length);
    if (ref.startsWith(BRANCHES) && isBranchName(name) && isOid(oid)) branches.set(name, oid);
  }
  const head = refs.find(({ ref }) => ref === 'HEAD')?.target?.slice(BRANCHES.length);
  return {
    branches,
    uploads: new Map(refs.filter(({ ref }) => ref.startsWith(UPLOADS)).map(({ ref, oid }) => [ref, oid])),
    defaultBranch: head !== undefined && branches.has(head) ? head : undefined,
    capabilities: (...wanted) => wanted.filter((name) => name in offered),
  };
}

async function parse(connection: Connection, service: Service, body: Buffer) {
  // isomorphic-git takes a list that was cut short for a whole one, and a fetch would then prune live branches.
  const lines = await readLines(connection, [body]);
  const ending = lines.length > 1 ? FLUSH : FLUSH + FLUSH;
  if (!body.toString('latin1', body.length - ending.length).endsWith(ending)) {
    throw remoteFailed(connection.url, 'its list of branches was cut short.');
  }
  const { getRemoteInfo2 } = await import('isomorphic-git');
  const headers = { 'content-type': `application/x-${service}-advertisement` };
  const http: HttpClient = {
    request: async ({ url }) => ({ url, statusCode: 200, statusMessage: 'OK', headers, body: once(body) }),
  };
  const forPush = service === 'git-receive-pack';
  return getRemoteInfo2({ http, url: connection.url, forPush, protocolVersion: 1 }).catch(() => {
    throw notGit(connection.url, 'its list of branches cannot be read');
  });
}

async function* once(bytes: Uint8Array): AsyncIterableIterator<Uint8Array> {
  yield bytes;
}
