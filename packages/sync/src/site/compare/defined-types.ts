import { definesTypes, domainDefinedBy } from '@galley/content';
import type { Snapshot } from '../../branch/snapshot.ts';
import type { Connection } from '../connection/connection.ts';

/** The branch's items that define a type and that the site manages, by the ID of that type's domain. */
export function definitionsOn(snapshot: Snapshot, { sections, site }: Connection): Map<string, string> {
  const found = new Map<string, string>();
  for (const section of [...sections].filter(definesTypes)) {
    for (const reference of snapshot.items.keys()) {
      const item = reference.startsWith(`${section.folder}/`) && snapshot.itemIfValid(reference);
      const domain = item && domainDefinedBy(section, item);
      if (domain && site.definedDomains?.[domain] !== false) found.set(domain, reference);
    }
  }
  return found;
}
