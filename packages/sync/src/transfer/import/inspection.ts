import { FORMATS } from '@galley/transfer';
import { z } from 'zod';
import { warning } from '../../messages/warnings.ts';

export const inspection = z
  .object({
    name: z.string(),
    format: z.enum(FORMATS),
    table: z
      .object({
        delimiter: z.string(),
        headerRow: z.int(),
        ofTerms: z.boolean(),
        columns: z.array(z.object({ header: z.string(), field: z.string().nullable(), samples: z.array(z.string()) })),
        fields: z.array(z.string()).describe('What a column can map to, besides any terms:TAXONOMY and meta:KEY.'),
      })
      .nullable()
      .describe('For a CSV file.'),
    warnings: z.array(warning),
  })
  .meta({ id: 'Inspection' });
export type Inspection = z.infer<typeof inspection>;
