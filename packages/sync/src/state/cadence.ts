import { GalleyError } from '@galley/errors';
import { z } from 'zod';

const UNIT_MS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** The cadence of a schedule that runs only when something makes it due. */
export const ON_DEMAND = 'on-demand';
export const NEVER = Number.MAX_SAFE_INTEGER;

/** When a schedule is next due. A cron expression is read in UTC. Undefined if it is not valid or never comes. */
export async function nextRun(every: string, after: number): Promise<number | undefined> {
  const [, count, unit = ''] = /^([1-9]\d{0,5})([smhd])$/.exec(every) ?? [];
  if (count) return after + Number(count) * (UNIT_MS[unit] as number);
  // Croner would also take a date, and run once.
  if (every.includes(':') || !/^@|\s/.test(every)) return undefined;
  const { Cron } = await import('croner');
  try {
    return new Cron(every, { timezone: 'UTC' }).nextRun(new Date(after))?.getTime();
  } catch {
    return undefined;
  }
}

/** Checked by `checkCadence`, which has to load the cron parser. */
export const cadence = z
  .string()
  .trim()
  .max(200)
  .describe('An interval such as 30s, 5m, 2h or 1d, or a cron expression in UTC.');

export async function checkCadence(setting: string, every: string | null | undefined): Promise<void> {
  if (every == null || (await nextRun(every, Date.now())) !== undefined) return;
  throw new GalleyError({
    code: 'invalid_schedule',
    kind: 'usage',
    message: `${setting}: "${every}" is not an interval, nor a cron expression that ever comes due.`,
    hint: 'Write an interval of a second or more, as 30s, 5m, 2h or 1d, or cron in UTC, as "0 3 * * *".',
  });
}
