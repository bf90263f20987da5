import { pathOf } from '@galley/content';
import { type Guidance, hintFields } from '@galley/errors';
import { type Origin, printCsv } from '@galley/transfer';
import { z } from 'zod';
import { adviceField } from '../../messages/next-step.ts';
import { warning } from '../../messages/warnings.ts';

const outcome = z.enum(['create', 'update', 'unchanged', 'duplicate', 'skip']);
export type Outcome = z.infer<typeof outcome>;

const line = z
  .object({
    outcome,
    reason: z.string(),
    advice: adviceField('reason'),
    where: z.string().describe('Its place in the source: "row 7", "post 12", a path.'),
    title: z.string(),
    oldId: z.string().nullable().describe('Its ID at the source.'),
    path: z.string().nullable().describe('Of its item on the branch.'),
  })
  .meta({ id: 'ImportedItem' });

const fault = z
  .object({
    where: z.string(),
    row: z.int().nullable(),
    column: z.string().nullable(),
    message: z.string(),
    advice: adviceField('message'),
  })
  .meta({ id: 'ImportFault' });

export const importResult = z
  .object({
    format: z.string(),
    source: z.string().describe('The name under which the branch remembers the source.'),
    branch: z.string(),
    dryRun: z.boolean(),
    commit: z.string().nullable().describe('Null in a dry run, and if nothing changed.'),
    counts: z.record(outcome, z.int()),
    items: z.array(line).describe('In the order of the source.'),
    faults: z.array(fault).describe('What is wrong in the source. Each cost its row.'),
    warnings: z.array(warning),
  })
  .meta({ id: 'ImportResult' });
export type ImportResult = z.infer<typeof importResult>;

interface WhyOmitted {
  reason: string | Guidance;
  faults?: { column?: string | undefined; message: string | Guidance }[] | undefined;
}

type Placed = Origin & { order: number };

/** What became of each thing that a source holds. */
export class Report {
  readonly #lines: (z.infer<typeof line> & { order: number; faults?: ImportResult['faults'] })[] = [];

  add({ where, title, oldId, order }: Placed, outcome: Outcome, why: string | Guidance, reference?: string): void {
    const { hint: reason, advice } = hintFields(why);
    const path = reference === undefined ? null : pathOf(reference);
    this.#lines.push({ outcome, reason, ...(advice && { advice }), where, title, oldId: oldId ?? null, path, order });
  }

  omit(origin: Placed, { reason: why, faults }: WhyOmitted, outcome: Outcome = 'skip'): void {
    const { where, title, oldId, row = null, order } = origin;
    const { hint: reason, advice } = hintFields(why);
    const placed = faults?.map(({ column = null, message }) => {
      const { hint, advice } = hintFields(message);
      return { where, row, column, message: hint, advice };
    });
    this.#lines.push(
      JSON.parse(
        JSON.stringify({
          outcome,
          reason,
          advice,
          where,
          title,
          oldId: oldId ?? null,
          path: null,
          order,
          faults: placed,
        }),
      ),
    );
  }

  fault(origin: Placed, message: string, column?: string): void {
    this.omit(origin, { reason: column ? `${column}: ${message}` : message, faults: [{ column, message }] });
  }

  summary(): Pick<ImportResult, 'counts' | 'items' | 'faults'> {
    const lines = this.#lines.sort((a, b) => a.order - b.order);
    const counts = { create: 0, update: 0, unchanged: 0, duplicate: 0, skip: 0 };
    for (const { outcome } of lines) counts[outcome]++;
    return {
      counts,
      items: lines.map(({ order, faults, ...rest }) => rest),
      faults: lines.flatMap(({ faults }) => faults ?? []),
    };
  }
}

export const reportCsv = ({ items }: Pick<ImportResult, 'items'>): string =>
  printCsv([
    ['old id', 'key', 'outcome', 'reason', 'title', 'where'],
    ...items.map(({ oldId, path, outcome, reason, title, where }) => [
      ...[oldId ?? '', path?.replace(/^wordpress\/|(\/attachment)?\.json$/g, '') ?? ''],
      ...[outcome, reason, title, where],
    ]),
  ]);
