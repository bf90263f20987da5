import { GalleyError } from '@galley/errors';
import { datesAt } from '@galley/transfer';

const DAY_MS = 86_400_000;
const TIME = /^(?:(\d{4}-\d\d-\d\d)[T ]|(today|tomorrow) )?(\d\d?):(\d\d)(:\d\d(?:\.\d+)?)? ?(Z|UTC|[+-]\d\d:?\d\d)?$/i;

/** A name such as Europe/Paris, or minutes ahead of UTC, as WordPress has either. */
export type TimeZone = string | number;

export function nameOfZone(zone: TimeZone): string {
  if (typeof zone === 'string') return zone;
  const clock = new Date(Math.abs(zone) * 60_000).toISOString().slice(11, 16);
  return zone === 0 ? 'UTC' : `UTC${zone < 0 ? '-' : '+'}${clock}`;
}

/** The date and time that clocks in the zone show, as 2026-06-01 09:00. */
export const clockIn = (zone: TimeZone, time: number): string =>
  datesAt({ clock: time, offset: 0 }, zone).date.slice(0, 16);

/** When a release is due. A time that names no zone is the site's, and one with no date is the next to come. */
export function dueTime(given: string, zone: TimeZone, now = Date.now()): Date {
  const refuse = (reason: string) =>
    new GalleyError({
      code: 'invalid_time',
      kind: 'usage',
      message: `"${given}" ${reason}.`,
      hint: `Write it like "${clockIn(zone, now + DAY_MS).slice(0, 10)} 09:00". It is now ${clockIn(zone, now)} on the site (${nameOfZone(zone)}).`,
    });
  const [match, date, dayName, hours = '', minutes, seconds = ':00', offset] = TIME.exec(given.trim()) ?? [];
  if (!match || (offset && !date)) throw refuse('is not a date and a time');

  const today = Date.parse(clockIn(zone, now).slice(0, 10));
  const after = (days: number) => new Date(today + days * DAY_MS).toISOString().slice(0, 10);
  const time = `${hours.padStart(2, '0')}:${minutes}`;
  const isTomorrow = dayName ? dayName.toLowerCase() === 'tomorrow' : time <= clockIn(zone, now).slice(11);
  const day = date ?? after(Number(isTomorrow));
  const clock = Date.parse(`${day}T${time}${seconds}Z`);
  if (Number.isNaN(clock) || clockIn(0, clock) !== `${day} ${time}`) throw refuse('is not a date and a time');

  const due = Date.parse(
    offset
      ? `${day}T${time}${seconds}${offset.replace(/^(utc|z)$/i, 'Z').replace(/(\d\d)(\d\d)$/, '$1:$2')}`
      : `${datesAt({ clock }, zone).dateGmt.replace(' ', 'T')}Z`,
  );
  if (!offset && clockIn(zone, due) !== `${day} ${time}`) throw refuse('is skipped when the clocks go forward');
  if (!(due > now)) throw refuse('has passed');
  return new Date(due);
}
