import type { Caller, Galley } from '@galley/sync';
import type { FastifyInstance, FastifyRequest } from 'fastify';

export function addTransferRoutes(
  _api: FastifyInstance,
  _galley: Galley,
  _callerOf: (request: FastifyRequest) => Caller,
): void {}
