import { z } from 'zod';
import type { OperationContext } from '../../operations/context.ts';
import { getSite } from '../../state/sites.ts';
import { connect } from './connection.ts';

export const allowance = z
  .string()
  .max(200)
  .regex(
    /^(php|option:[!-)+-~]{2}[!-~]*|table:\w{2}[\w*]*)$/,
    'must be "php", or "option:" or "table:" and a name that does not start with *',
  );

export const allowanceList = z.object({
  site: z.string(),
  allowances: z
    .array(z.string())
    .describe('"php" for items that run as code, "option:NAME" and "table:NAME", where * is any text.'),
});

/** They are kept in the site's own database, where the bridge enforces them. */
export async function changeAllowances(
  context: OperationContext,
  name: string,
  { grant = [], revoke = [] }: { grant?: string[]; revoke?: string[] } = {},
): Promise<z.infer<typeof allowanceList>> {
  const { bridge, info } = await connect(context, await getSite(context.installation, name));
  const isChange = grant.length + revoke.length > 0;
  return { site: name, allowances: isChange ? await bridge.allow(grant, revoke) : info.allowances };
}
