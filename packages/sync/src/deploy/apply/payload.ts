import { type AttachmentRows, type Item, importItem, pathOf, renameReferences } from '@galley/content';
import { readItem } from '../../branch/snapshot.ts';
import type { Comparison } from '../../site/compare/comparison.ts';
import { withoutDisabledParts } from '../../site/compare/disabled-parts.ts';
import { readLive } from '../../site/compare/live.ts';
import { secretDigest, secretVariables, siteSecret } from '../../site/connection/site-secrets.ts';
import type { IndexState } from '../../state/index-rows.ts';
import { mediaBlobOf, type Version } from '../../state/version.ts';
import type { Step } from './step.ts';

/** What one write sends. */
export interface Payload {
  /** What the site should export afterwards. */
  item: Item;
  rows: unknown;
  state: IndexState;
  unresolved: string[];
}

/** The whole items that these steps replace, with the values that stay on the site. */
export async function liveItemsOf({ connection, lookup }: Comparison, steps: Step[]): Promise<Map<string, Item>> {
  const references = steps.flatMap(({ item, version }) =>
    version && lookup.objects.has(item.reference) ? item.reference : [],
  );
  const items = new Map<string, Item>();
  for await (const batch of readLive(connection, lookup, references))
    for (const live of batch) if ('whole' in live) items.set(live.reference, live.whole);
  return items;
}

export function payloadOf(comparison: Comparison, step: Step, live: Item | undefined): Payload {
  const { branch, lookup, connection, context } = comparison;
  const { reference } = step.item;
  const secrets: Record<string, string> = {};
  const secretOf = (name: string) => {
    const secret = siteSecret(context, connection.site.name, name);
    secrets[name] = secretDigest(secret);
    if (secret !== undefined) return secret;
    const variable = secretVariables(connection.site.name, name).at(-1);
    context.warnings.add(
      'secret_missing',
      `${variable} is not set, so the site keeps its own value.`,
      pathOf(reference),
    );
    return undefined;
  };

  const stored = renameReferences(readItem(branch, reference, step.version as Version), step.renames);
  for (const key of connection.info.countedMeta?.filter((key) => Object.hasOwn(stored.meta ?? {}, key)) ?? [])
    context.warnings.add(
      'counted_meta',
      `Visits change ${key} here, so the site keeps its own value.`,
      pathOf(reference),
    );
  const { item: carried, markers } = withoutDisabledParts(stored, lookup);
  const whole = lookup.local.restore(reference, carried, live, secretOf);
  // The parent was in the trash on another site. Here its ID may be any page's, even this one's own.
  if (step.item.section.nested && typeof whole.parent === 'number' && whole.parent !== live?.parent)
    delete whole.parent;
  const { rows, importer } = importItem(reference, whole, lookup);
  const media = mediaBlobOf(step.version);
  if (media) (rows as AttachmentRows).file.blob = media;

  const unresolved = [...importer.unresolved, ...markers];
  const all = [...new Set([...(step.state.unresolved ?? []), ...unresolved])];
  const state: IndexState = {
    ...step.state,
    exported: step.version,
    pending: true,
    unresolved: all.length > 0 ? all : undefined,
    secrets: Object.keys(secrets).length > 0 ? secrets : undefined,
  };
  return {
    item: lookup.local.withhold(reference, whole),
    rows,
    state: step.state.stale ? step.state : state,
    unresolved,
  };
}
