import { namesRecords } from '@galley/content';
import type { Feature, SiteInfo } from '@galley/wordpress';
import type { Site } from '../state/sites.ts';
import type { Warnings } from '../warnings.ts';
import { listOf } from '../wording.ts';
import { isUnconfirmed } from './availability.ts';

const NEEDS_NEW_BRIDGE: Record<Feature, string> = {
  editors: 'protect open editors',
  identity: 'notice a copied database',
  'hidden-types': 'keep hidden post types out of "all"',
  counters: 'recognise view counters',
  mentions: 'look through unmanaged posts before a removal',
  check: 'check a dry run',
  'earlier-files': 'carry the earlier files of edited pictures',
};

/** What the owner of a site should change about its bridge or its domains. */
export function warnOfSetUp(warnings: Warnings, site: Site, info: SiteInfo): void {
  const { name, domains } = site;
  const lacking = Object.entries(NEEDS_NEW_BRIDGE).filter(([feature]) => !info.features?.includes(feature as Feature));
  if (lacking.length > 0) {
    const message = `The bridge on ${name} is too old to ${listOf(lacking.map(([, what]) => what))}. Install the one that \`galley bridge\` writes.`;
    warnings.add('old_bridge', message);
  }
  for (const id of domains.filter(namesRecords)) {
    const message = `${id} holds visitors' records, so Galley neither commits, applies nor removes any. What was committed earlier is still in Git. Run \`galley domains disable ${name} ${id}\`.`;
    warnings.add('visitor_records', message);
  }
  for (const id of domains.filter((id) => isUnconfirmed(id, site, info))) {
    const message = `${id} is a hidden type, which may hold visitors' records, so Galley leaves it alone. If editors make it, run \`galley domains enable ${name} ${id}\`; if not, disable it.`;
    warnings.add('hidden_type', message);
  }
}
