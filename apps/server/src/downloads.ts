import { Readable } from 'node:stream';
import { type Caller, endpoints, type Galley, type InputOf, operationsCsv, pluginArchive } from '@galley/sync';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { KEEPS_TO_REACH } from './access.ts';

const asFile = (reply: FastifyReply, name: string, type: string) =>
  reply.type(type).header('content-disposition', `attachment; filename="${name}"`);

export function addDownloads(
  api: FastifyInstance,
  galley: Galley,
  callerOf: (request: FastifyRequest) => Caller,
): void {
  api.get(
    '/bridge.zip',
    {
      schema: { summary: 'Download the bridge plugin', operationId: 'getBridge', 'x-role': 'viewer' },
      config: KEEPS_TO_REACH,
    },
    (_, reply) => asFile(reply, 'galley-bridge.zip', 'application/zip').send(Buffer.from(pluginArchive())),
  );

  const schema = {
    operationId: 'getOperationsCsv',
    summary: 'Download the operations as CSV, with a row for each item',
    tags: ['operations'],
    'x-role': 'viewer',
    querystring: endpoints.listOperations.input.extend({ limit: z.coerce.number().int().min(1).optional() }),
  } as const;
  api.get<{ Querystring: InputOf<'listOperations'> }>(
    '/operations.csv',
    { schema, config: KEEPS_TO_REACH },
    (request, reply) => {
      const caller = callerOf(request);
      const lines = operationsCsv(
        {
          list: (filter) => galley.call('listOperations', filter, caller),
          get: (id) => galley.call('getOperation', { id }, caller),
        },
        request.query,
      );
      return asFile(reply, 'galley-operations.csv', 'text/csv; charset=utf-8').send(Readable.from(lines));
    },
  );
}
