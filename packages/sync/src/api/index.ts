import { z } from 'zod';
import { getOperation, listOperations, operation, operationState, requestCancel } from '../state/operations.ts';
import { type Endpoint, endpoint } from './endpoint.ts';
import { repoEndpoints } from './repos.ts';
import { reviewEndpoints } from './review.ts';
import { siteEndpoints } from './sites.ts';

const onOperation = z.strictObject({ id: z.coerce.number().int() });

const operationEndpoints = {
  listOperations: endpoint({
    method: 'GET',
    path: '/operations',
    summary: 'List operations, newest first, without their results',
    role: 'viewer',
    input: z.strictObject({
      site: z.string().optional(),
      repo: z.string().optional(),
      type: z.string().optional(),
      state: operationState.optional(),
      before: z.coerce.number().int().optional().describe('The last ID of the page before.'),
      limit: z.coerce.number().int().min(1).max(1000).default(50),
    }),
    output: z.object({ operations: z.array(operation) }),
    run: async ({ db }, filter) => ({ operations: await listOperations(db, filter) }),
  }),
  getOperation: endpoint({
    method: 'GET',
    path: '/operations/{id}',
    summary: 'Show an operation',
    role: 'viewer',
    input: onOperation,
    output: operation,
    run: ({ db }, { id }) => getOperation(db, id),
  }),
  cancelOperation: endpoint({
    method: 'POST',
    path: '/operations/{id}/cancel',
    summary: 'Ask an operation to stop after its present batch',
    role: 'editor',
    input: onOperation,
    output: operation,
    run: ({ db }, { id }) => requestCancel(db, id).then(() => getOperation(db, id)),
  }),
};

export const endpoints = { ...siteEndpoints, ...repoEndpoints, ...operationEndpoints, ...reviewEndpoints };

export type EndpointName = keyof typeof endpoints;
export type InputOf<Name extends EndpointName> = z.input<(typeof endpoints)[Name]['input']>;
export type OutputOf<Name extends EndpointName> = z.output<(typeof endpoints)[Name]['output']>;

export const endpointNamed = (name: EndpointName): Endpoint => endpoints[name] as unknown as Endpoint;
export const pathFieldsOf = ({ path }: Endpoint): string[] =>
  [...path.matchAll(/\{(\w+)\}/g)].map((match) => match[1] as string);
