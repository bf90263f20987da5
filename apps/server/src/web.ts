import type { Caller, Galley } from '@galley/sync';
import type { FastifyInstance, FastifyRequest } from 'fastify';

export async function addWeb(_app: FastifyInstance): Promise<void> {}

export function addReviewRoutes(
  _api: FastifyInstance,
  _galley: Galley,
  _callerOf: (request: FastifyRequest) => Caller,
): void {}
