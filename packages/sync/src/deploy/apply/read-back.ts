import { type Item, parsePrintedItem, pathOf, printFlatItem, userReference } from '@galley/content';
import { blobId } from '@galley/repository';
import { spelledLike } from '../../branch/respelling.ts';
import { listOf } from '../../messages/wording.ts';
import type { OperationContext } from '../../operations/context.ts';
import type { Comparison } from '../../site/compare/comparison.ts';
import type { IndexUpdate } from '../../site/compare/index-upkeep.ts';
import { exportAll } from '../../site/compare/live.ts';
import { isPublishDue } from '../../site/compare/non-edits.ts';
import { type IndexState, overlayMarker, taxonomyMarker } from '../../state/index-rows.ts';
import { jsonBlobOf, mediaBlobOf, versionOf } from '../../state/version.ts';
import type { Step } from './step.ts';

/** A write that went through, with the rows as the site stored them. */
export interface CompletedWrite {
  step: Step;
  /** What the site should export now. */
  item: Item | undefined;
  state: IndexState;
  id: string;
  fingerprint: string;
  rows: unknown;
}

/** What the site made of each write, for the index, so that a value that WordPress altered is never taken for an edit. */
export async function indexUpdatesAfterWrites(
  { lookup, context }: Comparison,
  stored: CompletedWrite[],
): Promise<IndexUpdate[]> {
  const update = ({ step, id, fingerprint }: CompletedWrite, state: IndexState, base: string): IndexUpdate => ({
    key: step.item.reference,
    kind: step.item.section.kind,
    id,
    fingerprint,
    state,
    base,
  });
  const updates = stored
    .filter(({ step }) => step.baseText)
    .map((one) => update(one, one.state, one.step.baseText ?? ''));
  const pending = stored.filter(({ state, rows }) => state.pending && rows);
  const exports = await exportAll(
    lookup,
    pending.map(({ step, rows }) => ({ reference: step.item.reference, rows })),
  );

  for (const [at, one] of pending.entries()) {
    const live = exports[at];
    if (!live || 'problem' in live) continue;
    const text = spelledLike(live.reference, live.text, [one.step.version]);
    const exported = versionOf(blobId(text), live.media?.blob ?? mediaBlobOf(one.step.version));
    updates.push(
      update(one, { ...one.state, exported, pending: undefined }, exported === one.state.applied ? '' : text),
    );
    for (const { code, message } of live.notices.filter(
      ({ code }) => code === 'file_missing' || code === 'unknown_id',
    )) {
      context.warnings.add(code, message, pathOf(live.reference));
    }
    if (jsonBlobOf(exported) !== jsonBlobOf(one.step.version ?? '') && !one.state.unresolved)
      warnOfAlterations(context, one, text);
  }
  return updates;
}

function warnOfAlterations(context: OperationContext, { step, item = {} }: CompletedWrite, liveText: string): void {
  const { reference, base } = step.item;
  const [wanted, live]: Item[] = [printFlatItem(reference, item), liveText].map((text) =>
    parsePrintedItem(reference, text),
  );
  // Git goes on calling a post scheduled after cron has published it, which is worth saying only once.
  const wasOut = base?.exported !== base?.applied && live?.status === 'publish';
  if (wanted && wasOut && isPublishDue(wanted)) wanted.status = 'publish';
  const fields = Object.keys({ ...wanted, ...live }).filter(
    (field) => JSON.stringify(wanted?.[field]) !== JSON.stringify(live?.[field]),
  );
  if (fields.includes('file')) {
    context.warnings.add(
      'file_renamed',
      `Another file is at ${wanted?.file}, so this one is ${live?.file}.`,
      pathOf(reference),
    );
  } else if (fields.length > 0) {
    context.warnings.add(
      'altered',
      `On this site, its ${listOf(fields)} did not come out as on the branch.`,
      pathOf(reference),
    );
  }
}

export function warnOfUnresolved(context: OperationContext, reference: string, missing: string[]): void {
  const lacks: [prefix: string, describe: (name: string) => string][] = [
    [userReference(''), (login) => `The user ${login} has no account on this site`],
    [taxonomyMarker(''), (taxonomy) => `The domain custom_taxonomy_${taxonomy} is not enabled`],
    [overlayMarker(''), (field) => `No enabled domain keeps an item's ${field} on this site`],
  ];
  for (const name of missing) {
    const [prefix, describe] = lacks.find(([prefix]) => name.startsWith(prefix)) ?? [];
    const what = describe?.(name.slice(prefix?.length)) ?? `${name} is not on this site`;
    context.warnings.add(
      'unresolved_reference',
      `${what}, so it was written as "none". A later apply heals that.`,
      pathOf(reference),
    );
  }
}
