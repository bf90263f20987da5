import {
  type Caller,
  type Endpoint,
  type EndpointName,
  endpointNamed,
  endpoints,
  type Galley,
  operation,
  pathFieldsOf,
} from '@galley/sync';
import type { FastifyInstance, FastifyReply, FastifyRequest, FastifySchema } from 'fastify';
import { z } from 'zod';
import { KEEPS_TO_REACH } from './access.ts';
import { problem } from './problem.ts';

const LONGEST_WAIT_SECONDS = 3600;

const prefer = z.looseObject({
  prefer: z.string().optional().describe('"wait=N" waits up to N seconds for the operation to end.'),
});

function schemaOf(name: string, endpoint: Endpoint): FastifySchema {
  const fields = (inPath: boolean) =>
    Object.entries(endpoint.input.shape).filter(([field]) => pathFieldsOf(endpoint).includes(field) === inPath);
  const rest = z.strictObject(Object.fromEntries(fields(false)));
  const hasBody = endpoint.method !== 'GET' && endpoint.method !== 'DELETE';
  const started = operation.extend({ result: endpoint.output.nullable() });
  const isOperation = endpoint.mode === 'operation';
  return {
    operationId: name,
    summary: endpoint.summary,
    'x-role': endpoint.role,
    tags: [endpoint.path.split('/')[1] as string],
    params: z.object(Object.fromEntries(fields(true))),
    ...(hasBody ? { body: rest, querystring: z.strictObject({}) } : { querystring: rest }),
    ...(isOperation && { headers: prefer }),
    response: {
      200: isOperation ? started.describe('The operation ended within the wait.') : endpoint.output,
      ...(isOperation && { 202: started.describe('The operation is queued or running.') }),
      default: { content: { 'application/problem+json': { schema: problem } } },
    },
  };
}

/** A route for each use case. It parses, calls the use case, and replies. */
export function addRoutes(api: FastifyInstance, galley: Galley, callerOf: (request: FastifyRequest) => Caller): void {
  for (const name of Object.keys(endpoints) as EndpointName[]) {
    const endpoint = endpointNamed(name);
    api.route({
      method: endpoint.method,
      url: endpoint.path.replace(/\{(\w+)\}/g, ':$1'),
      schema: schemaOf(name, endpoint),
      config: KEEPS_TO_REACH,
      bodyLimit: endpoint.bodyLimit,
      preValidation: async (request) => {
        request.body ??= {};
      },
      async handler(request, reply) {
        const input = { ...(request.query as object), ...(request.body as object), ...(request.params as object) };
        const caller = callerOf(request);
        if (endpoint.mode !== 'operation') return galley.call(name, input as never, caller);

        const { id } = await galley.start(name, input, caller, { durable: true });
        const seconds = Number(/\bwait=(\d+)/.exec(String(request.headers.prefer))?.[1] ?? 0);
        if (seconds > 0) await waitFor(galley, id, seconds, reply);
        const started = await galley.call('getOperation', { id }, caller);
        return reply
          .status(started.finishedAt ? 200 : 202)
          .header('location', `${api.prefix}/operations/${id}`)
          .send(started);
      },
    });
  }
}

async function waitFor(galley: Galley, id: number, seconds: number, reply: FastifyReply): Promise<void> {
  const over = new AbortController();
  const timer = setTimeout(() => over.abort(), Math.min(seconds, LONGEST_WAIT_SECONDS) * 1000);
  reply.raw.once('close', () => over.abort());
  await galley.outcomeOf(id, over.signal).catch(() => {});
  clearTimeout(timer);
}
