import { tablesIn } from '@galley/content';
import type { Survey } from '@galley/wordpress';
import { z } from 'zod';
import type { Connection } from '../connection/connection.ts';

export const pluginTable = z.object({
  name: z.string().describe("Without the site's prefix."),
  rows: z.int().describe('Counted up to a million.'),
  profile: z.string().nullable().describe('The ID of the profile that carries it.'),
});

export function pluginTables({ tables = [] }: Survey, { profiles }: Connection): z.infer<typeof pluginTable>[] {
  const carriers = new Map(
    profiles.all.flatMap(({ id, tables = [] }) => tables.flatMap(tablesIn).map((name) => [name, id] as const)),
  );
  return tables.map(([name, rows]) => ({ name, rows, profile: carriers.get(name) ?? null }));
}
