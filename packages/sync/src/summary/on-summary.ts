import type { Site } from '../state/sites.ts';
import type { Work } from '../work.ts';
import type { Summary } from './summary.ts';

export type SummaryListener = (work: Work, site: Site, summary: Summary) => Promise<void> | void;

/** Called with each renewed summary. A listener that fails does not fail the status. */
export async function onSummary(work: Work, site: Site, summary: Summary): Promise<void> {
  const listeners = [...work.installation.summaryListeners];
  await Promise.allSettled(listeners.map(async (listener) => listener(work, site, summary)));
}
