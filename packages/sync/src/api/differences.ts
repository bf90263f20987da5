import { z } from 'zod';
import { only } from '../operations/input-fields.ts';
import { differences, listDifferences, reviewDifference } from '../release/differences.ts';
import { itemReview } from '../review/item.ts';
import { endpoint } from './endpoint.ts';

const between = z.strictObject({ from: z.string().describe('The source.'), to: z.string().describe('The target.') });
const touches = ({ from, to }: z.infer<typeof between>) => ({ sites: [from, to] });

export const differenceEndpoints = {
  listDifferences: endpoint({
    method: 'POST',
    path: '/differences',
    summary: 'List by title what a deploy would change on its target. It changes nothing',
    role: 'viewer',
    input: between.extend({
      only,
      at: z.string().max(100).optional().describe('As for a deploy.'),
      force: z.boolean().optional().describe('As for a deploy.'),
    }),
    touches,
    output: differences,
    run: listDifferences,
  }),
  reviewDifference: endpoint({
    method: 'GET',
    path: '/differences/{id}/item',
    summary: 'Show an item as the target has it, and as a deploy would leave it',
    role: 'viewer',
    input: between.extend({ id: z.string().max(64), path: z.string().min(1) }),
    touches,
    output: itemReview,
    run: reviewDifference,
  }),
};
