import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Caller, endpoints, type Galley, isFinished } from '@galley/sync';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { KEEPS_TO_REACH } from './access.ts';

const POLL_MS = 200;
const KEEP_ALIVE_POLLS = 75;

/** It follows the log, not the process, so it also shows what the CLI or another service is running. */
async function* eventsOf(galley: Galley, id: number, caller: Caller): AsyncGenerator<string> {
  let last = '';
  for (let quiet = 0; ; quiet++) {
    const operation = await galley.call('getOperation', { id }, caller);
    const data = JSON.stringify(operation);
    if (data !== last) yield `event: ${isFinished(operation) ? 'end' : 'progress'}\ndata: ${data}\n\n`;
    else if (quiet % KEEP_ALIVE_POLLS === 0) yield ':\n\n';
    if (isFinished(operation)) return;
    last = data;
    await sleep(POLL_MS);
  }
}

export function addEvents(api: FastifyInstance, galley: Galley, callerOf: (request: FastifyRequest) => Caller): void {
  const schema = {
    operationId: 'followOperation',
    summary:
      'Follow an operation as server-sent events: "progress", and last "end", each with the operation as its data',
    tags: ['operations'],
    'x-role': 'viewer' as const,
    params: endpoints.getOperation.input,
  };
  api.get('/operations/:id/events', { schema, config: KEEPS_TO_REACH }, async (request, reply) => {
    const { id } = await galley.call('getOperation', request.params as { id: number }, callerOf(request));
    return reply
      .type('text/event-stream')
      .header('x-accel-buffering', 'no')
      .send(Readable.from(eventsOf(galley, id, callerOf(request))));
  });
}
