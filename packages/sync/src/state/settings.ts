import { GalleyError } from '@galley/errors';
import { z } from 'zod';
import { cadence, checkCadence } from './cadence.ts';
import type { Installation } from './installation.ts';

const isOrigin = (text: string): boolean => /^https?:\/\/[^/?#@\s]+\/?$/.test(text) && URL.canParse(text);

export const settings = z.object({
  retentionDays: z.int().min(0).max(36_500).describe('How long finished operations stay in the log. 0 is for ever.'),
  publicUrl: z
    .string()
    .refine(isOrigin, 'must be an address without a path, as in https://galley.example.com')
    .overwrite((text) => text.replace(/\/$/, ''))
    .nullable()
    .describe('Where browsers and hosts reach the service.'),
  statusEvery: cadence.nullable().describe("How often the service renews each site's summary. Null is never."),
});
export type Settings = z.infer<typeof settings>;

export const settingsReport = settings.extend({
  fromEnvironment: z.array(z.string()).describe('The settings that the environment fixes.'),
});

const DEFAULTS: Settings = { retentionDays: 365, publicUrl: null, statusEvery: '15m' };

export async function getSettings({ db, fixedSettings }: Installation): Promise<z.infer<typeof settingsReport>> {
  const rows = await db.selectFrom('settings').selectAll().execute();
  const stored = Object.fromEntries(rows.map(({ name, value }) => [name, JSON.parse(value)]));
  return { ...DEFAULTS, ...stored, ...fixedSettings, fromEnvironment: Object.keys(fixedSettings) };
}

export async function saveSettings(installation: Installation, changes: Partial<Settings>): Promise<void> {
  await checkCadence('statusEvery', changes.statusEvery);
  const present = await getSettings(installation);
  const changed = Object.entries(changes).filter(
    ([name, value]) => value !== undefined && value !== present[name as keyof Settings],
  );
  const [fixed] = changed.find(([name]) => present.fromEnvironment.includes(name)) ?? [];
  if (fixed) {
    const hint = 'Change or remove the variable, and start the service again.';
    throw new GalleyError({ code: 'setting_fixed', message: `${fixed} is set by the environment.`, hint });
  }
  if (changed.length === 0) return;
  await installation.db
    .insertInto('settings')
    .values(changed.map(([name, value]) => ({ name, value: JSON.stringify(value) })))
    .onConflict((conflict) => conflict.column('name').doUpdateSet((row) => ({ value: row.ref('excluded.value') })))
    .execute();
}
