import { once } from 'node:events';
import { createServer, request as forward, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export interface Answer {
  status: number;
  headers: IncomingMessage['headers'];
  body: Buffer;
  /** Hangs up after this many bytes of the body. */
  cutAt?: number;
}

/** Undefined hangs up with no answer. `pass` hands the request to the real server. */
export type Meddler = (url: string, pass: () => Promise<Answer>) => Promise<Answer | undefined>;

/** Stands in front of a server on this machine, for the length of a test. */
export async function startProxy(target: string) {
  const { origin, host } = new URL(target);
  const proxy = { url: '', meddler: undefined as Meddler | undefined };

  const server = createServer(async (request, response) => {
    try {
      const body = await buffer(request);
      const { 'transfer-encoding': _, ...sent } = request.headers;
      const pass = async (): Promise<Answer> => {
        const headers = { ...sent, host, 'content-length': body.length };
        const outgoing = forward(origin + request.url, { method: request.method, headers, agent: false });
        const [reply] = await once(outgoing.end(body), 'response');
        const { 'transfer-encoding': _, ...received } = reply.headers;
        return { status: reply.statusCode, headers: received, body: await buffer(reply) };
      };
      const answer = await (proxy.meddler ? proxy.meddler(request.url ?? '', pass) : pass());
      if (!answer) return response.destroy();
      response.writeHead(answer.status, { ...answer.headers, 'content-length': answer.body.length });
      if (answer.cutAt === undefined) response.end(answer.body);
      else response.write(answer.body.subarray(0, answer.cutAt), () => response.destroy());
    } catch {
      // One end was killed.
      response.destroy();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  proxy.url = target.replace(origin, `http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  return proxy;
}

export type Proxy = Awaited<ReturnType<typeof startProxy>>;
