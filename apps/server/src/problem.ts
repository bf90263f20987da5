import { STATUS_CODES } from 'node:http';
import { type ErrorKind, GalleyError, invalidInput } from '@galley/sync';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';

/** RFC 9457. */
export const problem = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    code: z.string().describe('Stable. Programs match on it.'),
    hint: z.string().describe('What to do next.'),
    details: z.record(z.string(), z.unknown()).optional(),
  })
  .meta({ id: 'Problem' });

const STATUS: Record<ErrorKind, number> = { usage: 400, missing: 404, decision: 409, failed: 422, upstream: 502 };

export function sendProblem(reply: FastifyReply, error: GalleyError, status = statusOf(error)): FastifyReply {
  const { code, message: detail, hint, details } = error;
  return reply
    .status(status)
    .type('application/problem+json')
    .send({ type: 'about:blank', title: STATUS_CODES[status], status, detail, code, hint, details });
}

function statusOf({ code, kind }: GalleyError): number {
  return code === 'internal_error' || code === 'system_error' ? 500 : STATUS[kind];
}

export function handleError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  if (error.validation) {
    const issues = error.validation.map(({ instancePath, message = '' }) => ({
      path: instancePath.split('/').filter(Boolean),
      message,
    }));
    return sendProblem(reply, invalidInput(issues));
  }
  if (error.statusCode && error.statusCode < 500) {
    const hint = 'Send a JSON body with Content-Type: application/json. /api/v1/openapi.json describes each route.';
    // A JSON parser's message quotes the body, which may hold a password.
    const message = error instanceof SyntaxError ? 'The body is not valid JSON.' : error.message;
    return sendProblem(reply, new GalleyError({ code: 'bad_request', message, hint }), error.statusCode);
  }
  const known = GalleyError.from(error);
  if (statusOf(known) === 500) request.log.error({ err: error });
  return sendProblem(reply, known);
}
