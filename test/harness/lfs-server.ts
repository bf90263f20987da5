import { createHash, randomBytes } from 'node:crypto';
import { createReadStream, createWriteStream, existsSync, mkdirSync, renameSync, statSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';

const TYPE = 'application/vnd.git-lfs+json';
const LARGEST_BATCH = 100;

interface LfsObject {
  oid: string;
  size: number;
}

export type LfsServer = ReturnType<typeof lfsServerIn>;

/** Git LFS's batch API and basic transfers, written from its specification. As on the hosts, a ticket opens each file. */
export function lfsServerIn(dir: string, remoteUrl: string) {
  const pathOf = (oid: string) => join(dir, oid);
  const has = ({ oid, size }: LfsObject) => statSync(pathOf(oid), { throwIfNoEntry: false })?.size === size;
  const reply = (response: ServerResponse, status: number, body: object) =>
    void response.writeHead(status, { 'content-type': TYPE }).end(JSON.stringify(body));

  function offer(operation: string, { oid, size }: LfsObject) {
    const fail = (code: number, message: string) => ({ oid, size, error: { code, message } });
    if (!/^[0-9a-f]{64}$/.test(oid) || !Number.isInteger(size) || size < 0) return fail(422, 'Invalid object');
    const action = {
      href: `${remoteUrl}/lfs-files/${oid}`,
      header: { Authorization: `Ticket ${server.ticket}` },
      expires_in: 900,
    };
    const offered = (actions: object) => ({ oid, size, authenticated: true, actions });
    if (operation === 'upload') return has({ oid, size }) ? { oid, size } : offered({ upload: action, verify: action });
    return has({ oid, size }) ? offered({ download: action }) : fail(404, 'Object does not exist');
  }

  async function store(oid: string, request: IncomingMessage, response: ServerResponse) {
    if (!request.headers['content-length']) return reply(response, 411, { message: 'Length required' });
    mkdirSync(dir, { recursive: true });
    const [hash, part] = [createHash('sha256'), pathOf(`${randomBytes(8).toString('hex')}.part`)];
    await pipeline(
      request.on('data', (chunk) => hash.update(chunk)),
      createWriteStream(part),
    );
    if (hash.digest('hex') !== oid) return reply(response, 422, { message: 'Wrong checksum' });
    renameSync(part, pathOf(oid));
    response.end();
  }

  async function transfer(request: IncomingMessage, response: ServerResponse) {
    const oid = /[0-9a-f]{64}$/.exec(request.url ?? '')?.[0];
    if (!oid || request.headers.authorization !== `Ticket ${server.ticket}`)
      return reply(response, 403, { message: 'Bad ticket' });
    server.transfers.push(request.method ?? '');
    if (request.method === 'PUT') return store(oid, request, response);
    if (request.method === 'POST') return reply(response, has((await json(request)) as LfsObject) ? 200 : 404, {});
    if (!existsSync(pathOf(oid))) return reply(response, 404, { message: 'Not found' });
    response.writeHead(200, { 'content-length': statSync(pathOf(oid)).size });
    await pipeline(createReadStream(pathOf(oid)), response);
  }

  const server = {
    enabled: true,
    /** Change it to make all offers expire. */
    ticket: randomBytes(8).toString('hex'),
    /** The method of each request for a file: GET downloads, PUT uploads and POST verifies. */
    transfers: [] as string[],
    /** Where the server keeps these bytes. */
    fileOf: (bytes: Uint8Array) => pathOf(createHash('sha256').update(bytes).digest('hex')),

    async batch(request: IncomingMessage, response: ServerResponse, mayWrite: boolean) {
      if (!server.enabled) return reply(response, 404, { message: 'Not found' });
      if (![request.headers.accept, request.headers['content-type']].every((type) => type?.startsWith(TYPE)))
        return reply(response, 406, { message: 'Not acceptable' });
      const { operation, objects } = (await json(request)) as { operation: string; objects: LfsObject[] };
      if (operation === 'upload' && !mayWrite) return reply(response, 403, { message: 'Read access only' });
      if (objects.length > LARGEST_BATCH) return reply(response, 413, { message: 'Too many objects' });
      reply(response, 200, { transfer: 'basic', objects: objects.map((object) => offer(operation, object)) });
    },
    transfer: (request: IncomingMessage, response: ServerResponse) =>
      transfer(request, response).catch(() => response.destroy()),
  };
  return server;
}
