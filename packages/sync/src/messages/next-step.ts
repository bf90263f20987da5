import { STEP_ACTIONS } from '@galley/errors';
import { z } from 'zod';

const nextStep = z
  .object({
    action: z.enum(STEP_ACTIONS).describe('Later versions may add actions. Skip those that you do not know.'),
    site: z.string().optional(),
    repo: z.string().optional(),
    branch: z.string().optional(),
    domains: z.array(z.string()).optional(),
    allowance: z.string().optional(),
  })
  .meta({ id: 'NextStep' });

/** Goes with a field whose text is worded for the command line. */
export const adviceField = (field: string) =>
  z.string().optional().describe(`The ${field} with no command or flag in it. Absent if the ${field} serves as it is.`);

export const adviceFields = (field: string) => ({
  advice: adviceField(field),
  steps: z.array(nextStep).optional().describe('What a person can do next.'),
});
