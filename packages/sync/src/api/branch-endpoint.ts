import { z } from 'zod';
import { Branch } from '../branch/branch.ts';
import { onBranch } from '../operations/input-fields.ts';
import { type Endpoint, endpoint } from './endpoint.ts';

/** An endpoint under /repos/{repo} that works on one branch. */
export function branchEndpoint<Shape extends z.ZodRawShape, Output extends z.ZodType>({
  path,
  fields,
  run,
  touches,
  ...rest
}: Omit<Endpoint, 'input' | 'output' | 'run' | 'touches' | 'logged'> & {
  touches?: Endpoint<z.ZodObject<Shape>>['touches'];
  fields: Shape;
  output: Output;
  run(branch: Branch, input: z.output<z.ZodObject<Shape>>): Promise<z.input<Output>>;
}) {
  return endpoint({
    ...rest,
    path: `/repos/{repo}${path}`,
    touches: (input) => touches?.(input as never) ?? {},
    input: z.strictObject({ ...onBranch, ...fields }),
    run: async (context, input) =>
      run(await Branch.open(context, input as { repo: string; branch: string }), input as never),
  });
}
