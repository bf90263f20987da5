import { z } from 'zod';
import { visibleOperation, visibleOperations } from '../operations/visible.ts';
import { getOperation, operation, operationState, requestCancel } from '../state/operations.ts';
import { endpoint, onlyWhatIsInReach } from './endpoint.ts';

const onOperation = z.strictObject({ id: z.coerce.number().int() });
const time = z.union([z.iso.date(), z.iso.datetime({ offset: true })], {
  error: 'must be a date or a time, as in 2025-03-01 or 2025-03-01T09:00:00Z',
});

export const operationEndpoints = {
  listOperations: endpoint({
    method: 'GET',
    path: '/operations',
    summary: 'List operations, newest first, without their results',
    role: 'viewer',
    readsOperationLog: true,
    input: z.strictObject({
      site: z.string().optional(),
      repo: z.string().optional(),
      type: z.string().optional(),
      actor: z.string().optional(),
      state: operationState.optional(),
      since: time.optional().describe('Created at or after this. A date is midnight in UTC.'),
      until: time.optional().describe('Created before this.'),
      before: z.coerce.number().int().optional().describe('The last ID of the page before.'),
      limit: z.coerce.number().int().min(1).max(1000).default(50),
    }),
    touches: onlyWhatIsInReach,
    output: z.object({ operations: z.array(operation) }),
    run: async (context, filter) => ({ operations: await visibleOperations(context, filter) }),
  }),
  getOperation: endpoint({
    method: 'GET',
    path: '/operations/{id}',
    summary: 'Show an operation',
    role: 'viewer',
    readsOperationLog: true,
    input: onOperation,
    touches: onlyWhatIsInReach,
    output: operation,
    run: (context, { id }) => visibleOperation(context, id),
  }),
  cancelOperation: endpoint({
    method: 'POST',
    path: '/operations/{id}/cancel',
    summary: 'Ask an operation to stop after its present batch',
    role: 'editor',
    readsOperationLog: true,
    input: onOperation,
    touches: onlyWhatIsInReach,
    output: operation,
    async run(context, { id }) {
      await visibleOperation(context, id);
      await requestCancel(context.db, id);
      return getOperation(context.db, id);
    },
  }),
};
