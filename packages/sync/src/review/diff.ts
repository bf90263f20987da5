import { sectionOf } from '@galley/content';
import { z } from 'zod';
import { Branch } from '../branch/branch.ts';
import { changedReferences, itemChange } from '../branch/changes.ts';
import { diffItems, type Versions } from '../branch/item-diff.ts';
import { isSameButForSpelling } from '../branch/respelling.ts';
import { selectItems } from '../branch/selection.ts';
import { Snapshot } from '../branch/snapshot.ts';
import { warning } from '../messages/warnings.ts';
import type { OperationContext } from '../operations/context.ts';
import { Comparison } from '../site/compare/comparison.ts';
import { keepLiveBlobs } from '../site/compare/live-blobs.ts';
import { getSite } from '../state/sites.ts';
import { jsonBlobOf, type Version } from '../state/version.ts';

const summaryEntry = z.object({
  kind: z.string(),
  text: z.string(),
  blockPath: z.string().optional(),
  before: z.string().optional(),
  after: z.string().optional(),
  words: z.array(z.object({ mark: z.enum(['same', 'removed', 'added']), text: z.string() })).optional(),
});

const itemDiff = itemChange.extend({
  title: z.string(),
  summary: z.array(summaryEntry).describe('For editors: one entry for each edit.'),
  changes: z.array(z.object({ field: z.string(), before: z.unknown().optional(), after: z.unknown().optional() })),
});

export const diffResult = z.object({
  from: z.string(),
  to: z.string(),
  total: z.int().describe('How many items differ, of which `items` may be a page.'),
  items: z.array(itemDiff),
  warnings: z.array(warning),
});

export interface DiffOptions {
  site: string;
  from: string;
  to: string;
  only?: string[] | undefined;
  limit: number;
  offset: number;
}

export async function diff(context: OperationContext, options: DiffOptions): Promise<z.infer<typeof diffResult>> {
  const { from, to, limit, offset } = options;
  const site = await getSite(context.installation, options.site);
  const comparison =
    from === 'live' || to === 'live' ? await Comparison.of(context, site, { keepBlobs: true }) : undefined;
  const branch = comparison?.branch ?? (await Branch.open(context, site));
  const versionsAt = async (side: string): Promise<Versions> => {
    if (side === 'live') return liveVersions(comparison as Comparison);
    const snapshot =
      side === 'local'
        ? branch.snapshot
        : new Snapshot(branch, await (side === 'remote' ? branch.remoteHead() : branch.resolve(side)));
    snapshot.project();
    const isManaged = ([reference]: [string, Version]) =>
      comparison?.connection.sections.has(sectionOf(reference) as never) ?? true;
    return new Map([...snapshot.items].filter(isManaged));
  };
  const [before, after] = [await versionsAt(from), await versionsAt(to)];
  const chosen = selectItems(new Set([...before.keys(), ...after.keys()]), options.only, site.domains);
  const changed = changedReferences(before, after).filter(
    (reference) =>
      chosen.has(reference) && !isSameButForSpelling(branch, reference, before.get(reference), after.get(reference)),
  );
  const page = changed.slice(offset, offset + limit);

  if (comparison) {
    const live = from === 'live' ? before : after;
    const lacking = page.flatMap((reference) => {
      const version = live.get(reference);
      return version && !branch.draft.has(jsonBlobOf(version)) ? (comparison.items.get(reference) ?? []) : [];
    });
    await keepLiveBlobs(comparison, lacking, false);
    for (const item of lacking)
      item.live && !item.problem ? live.set(item.reference, item.live) : live.delete(item.reference);
  }
  return {
    from,
    to,
    total: changed.length,
    items: diffItems(branch.snapshot, before, after, page),
    warnings: context.warnings.list(),
  };
}

/** An item that nobody has edited stands as it was applied, so that what the site could not take does not show. */
function liveVersions({ items, branch }: Comparison): Versions {
  const versions: Versions = new Map();
  for (const item of items.values()) {
    const { live, base } = item;
    const applied =
      base?.applied && live === base.exported && branch.draft.has(jsonBlobOf(base.applied)) ? base.applied : undefined;
    const version = item.status === 'clean' || item.problem ? item.branch : (applied ?? live);
    if (version) versions.set(item.reference, version);
  }
  return versions;
}
