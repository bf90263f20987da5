import { z } from 'zod';
import { only } from '../operations/input-fields.ts';
import { prove } from '../proof/prove.ts';
import { proof } from '../state/proof.ts';
import { endpoint } from './endpoint.ts';

export const proofEndpoints = {
  proof: endpoint({
    method: 'POST',
    path: '/proofs',
    summary: 'Load pages of two sites as a visitor, and report what the target gets wrong',
    role: 'editor',
    mode: 'operation',
    siteOf: ({ to }) => to,
    repeatable: true,
    keepsStatus: true,
    input: z.strictObject({ from: z.string().describe('The source.'), to: z.string().describe('The target.'), only }),
    touches: ({ from, to }) => ({ sites: [from, to] }),
    output: proof,
    run: (context, { from, to, only }) => prove(context, { source: from, target: to, only }),
  }),
};
