import { type Caller, endpoints, type Galley, type InputOf } from '@galley/sync';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { KEEPS_TO_REACH } from '../access.ts';

export function addReviewRoutes(
  api: FastifyInstance,
  galley: Galley,
  callerOf: (request: FastifyRequest) => Caller,
): void {
  const { input, role } = endpoints.getPicture;
  const schema = {
    operationId: 'downloadPicture',
    summary: 'Download a picture by its blob',
    tags: ['repos'],
    params: input.pick({ repo: true, blob: true }),
    querystring: input.pick({ site: true }),
  };
  api.get(
    '/repos/:repo/pictures/:blob/bytes',
    { schema, config: { role, ...KEEPS_TO_REACH } },
    async (request, reply) => {
      const given = { ...(request.query as object), ...(request.params as InputOf<'getPicture'>) };
      const { type, base64 } = await galley.call('getPicture', given, callerOf(request));
      return reply
        .type(type)
        .header('content-security-policy', "default-src 'none'; sandbox")
        .header('cache-control', 'private, max-age=3600')
        .send(Buffer.from(base64, 'base64'));
    },
  );
}
