import { expect, it } from 'vitest';
import { dueTime, nameOfZone } from './time.ts';

const NOW = Date.parse('2030-03-20T22:30:00Z');

it.each([
  ['2030-03-25 09:00', 'Europe/Paris', '2030-03-25T08:00:00.000Z'],
  ['2030-04-02T09:00', 'Europe/Paris', '2030-04-02T07:00:00.000Z'],
  ['2030-04-02 09:00', 330, '2030-04-02T03:30:00.000Z'],
  ['2030-04-02T09:00:05.250Z', 'Europe/Paris', '2030-04-02T09:00:05.250Z'],
  ['2030-04-02 09:00 -0500', 'Europe/Paris', '2030-04-02T14:00:00.000Z'],
  ['23:45', 'Europe/Paris', '2030-03-20T22:45:00.000Z'],
  ['9:00', 'Europe/Paris', '2030-03-21T08:00:00.000Z'],
  ['tomorrow 09:00', 'Asia/Tokyo', '2030-03-22T00:00:00.000Z'],
])('reads %s in %s', (given, zone, expected) => {
  expect(dueTime(given, zone, NOW).toISOString()).toBe(expected);
});

it.each([
  ['2030-03-20 23:00', 'has passed'],
  ['2030-03-31 02:30', 'is skipped'],
  ['2030-02-30 09:00', 'is not a date'],
  ['2030-04-02', 'is not a date'],
  ['25:00', 'is not a date'],
])('refuses %s', (given, reason) => {
  expect(() => dueTime(given, 'Europe/Paris', NOW)).toThrow(reason);
});

it('names a zone that is only an offset', () => {
  expect([0, 330, -180].map(nameOfZone)).toEqual(['UTC', 'UTC+05:30', 'UTC-03:00']);
});
