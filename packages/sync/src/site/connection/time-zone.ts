import { type Section, sectionOf } from '@galley/content';
import type { SiteBridge } from '../../state/index-rows.ts';
import { collectionOf } from './connection.ts';

export const CLOCK_SETTINGS = ['timezone_string', 'gmt_offset'];

/** From the values of those settings: a name such as Europe/Paris, or minutes ahead of UTC. */
export const zoneFrom = ([name, hours]: unknown[]): string | number | undefined =>
  name ? String(name) : hours === undefined ? undefined : Number(hours) * 60 || 0;

export async function timeZoneOn(bridge: SiteBridge): Promise<string | number | undefined> {
  const collection = collectionOf(sectionOf(`configuration/${CLOCK_SETTINGS[0]}`) as Section);
  const values: unknown[] = [];
  for await (const batch of bridge.read<{ value: string | null }>(collection, CLOCK_SETTINGS))
    values.push(...batch.map((rows) => rows?.value ?? undefined));
  return zoneFrom(values);
}
