import { type Galley, receiveWebhook } from '@galley/sync';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { HttpError } from './problem.ts';

/** Anyone can send this much. The scheduled check covers the rare push whose event is larger. */
const BODY_LIMIT = 5 * 2 ** 20;

/** Needs a scope of its own, since a signature is over the body as it arrived. */
export function addWebhooks(scope: FastifyInstance, galley: Galley): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => done(null, body));
  const schema = {
    operationId: 'receiveWebhook',
    summary: "Take a host's signed event, and check the remote at once",
    tags: ['repos'],
    security: [],
    params: z.object({ repo: z.string() }),
  };
  scope.post<{ Params: { repo: string }; Body: Buffer | undefined }>(
    '/webhooks/:repo',
    { schema, bodyLimit: BODY_LIMIT },
    async ({ params, headers, body = Buffer.alloc(0) }, reply) => {
      if (await receiveWebhook(galley.installation, params.repo, { headers, body })) {
        return reply.status(202).send({ accepted: true });
      }
      const hint = 'Give the host the address and the secret that `galley remote webhook` prints.';
      throw new HttpError(401, 'bad_signature', "This event is not signed with the repository's secret.", hint);
    },
  );
}
