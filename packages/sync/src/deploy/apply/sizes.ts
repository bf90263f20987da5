import { pathOf } from '@galley/content';
import type { Comparison } from '../../site/compare/comparison.ts';
import type { Step } from './step.ts';

/** Has the site make the image sizes that these steps link to. */
export async function ensureSizes({ lookup, connection, context }: Comparison, steps: Step[]): Promise<void> {
  const wanted = new Map<string, { id: string; ending: string; reference: string }>();
  for (const [reference, endings] of steps.flatMap(({ sizes }) => [...sizes])) {
    const id = lookup.objects.get(reference)?.id;
    if (id) for (const ending of endings) wanted.set(id + ending, { id, ending, reference });
  }
  const sizes = [...wanted.values()];
  const made = await connection.bridge.ensureSizes(sizes.map(({ id, ending }) => ({ id, ending })));
  for (const { ending, reference } of sizes.filter((_, at) => !made[at])) {
    context.warnings.add(
      'size_missing',
      `Content links to its size ${ending.slice(1)}, which this site could not make.`,
      pathOf(reference),
    );
  }
}
