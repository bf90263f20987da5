import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';
import { FLUSH, pktLine } from './pkt-line.ts';

export const TOKEN = 'very-secret-token';

/** For the answers that a healthy Git server never gives. */
export async function mockRemote(listener: RequestListener) {
  const requests: IncomingMessage[] = [];
  const server = createServer((request, response) => {
    requests.push(request);
    listener(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => new Promise<void>((resolve) => server.close(() => resolve()).closeAllConnections());
  onTestFinished(stop);
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/site.git`, token: TOKEN, requests, stop };
}

export function advertisement(oid = '1'.repeat(40), capabilities = 'side-band-64k', ref = 'refs/heads/main'): string {
  return pktLine('# service=git-upload-pack\n') + FLUSH + pktLine(`${oid} ${ref}\0${capabilities}\n`) + FLUSH;
}

export function advertise(response: ServerResponse, body = advertisement()): void {
  response.writeHead(200, { 'content-type': 'application/x-git-upload-pack-advertisement' }).end(body);
}
