import { STATUS_CODES } from 'node:http';
import { adviceFields, type ErrorKind, GalleyError, type Guidance, hintFields, invalidInput } from '@galley/sync';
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
    hint: z.string().describe('What to do next, worded for the command line.'),
    ...adviceFields('hint'),
    details: z.record(z.string(), z.unknown()).optional(),
  })
  .meta({ id: 'Problem' });

const STATUS: Record<ErrorKind, number> = { usage: 400, missing: 404, decision: 409, failed: 422, upstream: 502 };

/** An error of HTTP itself, which no use case knows of. */
export class HttpError extends GalleyError {
  constructor(
    readonly status: number,
    code: string,
    message: string,
    hint: string | Guidance,
    readonly headers: Record<string, string> = {},
  ) {
    super({ code, message, hint });
  }
}

export function sendProblem(reply: FastifyReply, error: GalleyError, status = statusOf(error)): FastifyReply {
  const { code, message: detail, guidance, details } = error;
  return reply
    .status(status)
    .type('application/problem+json')
    .send({ type: 'about:blank', title: STATUS_CODES[status], status, detail, code, ...hintFields(guidance), details });
}

function statusOf({ code, kind }: GalleyError): number {
  if (code === 'forbidden') return 403;
  if (code === 'database_unreachable') return 503;
  return code === 'internal_error' || code === 'system_error' ? 500 : STATUS[kind];
}

export function handleError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const thrown: unknown = error;
  if (thrown instanceof HttpError) return sendProblem(reply.headers(thrown.headers), thrown, thrown.status);
  if (error.statusCode === 413) {
    const message = `The body is larger than this route's limit of ${request.routeOptions.bodyLimit} bytes.`;
    return sendProblem(reply, new GalleyError({ code: 'body_too_large', message, hint: 'Send less.' }), 413);
  }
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
