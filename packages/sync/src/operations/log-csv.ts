import type { Operation, OperationFilter } from '../state/operations.ts';

const PAGE = 200;
const HEADINGS = [
  ...['id', 'created', 'started', 'finished', 'actor', 'type', 'repo', 'site', 'input', 'state', 'error'],
  ...['item', 'change', 'outcome', 'reason'],
];

/** As a request has it, where numbers may still be text. */
type Filter = Omit<OperationFilter, 'before' | 'limit'> & { before?: unknown; limit?: unknown };

/** The log, of this process or of a service. */
export interface OperationLog {
  list(filter: Filter): Promise<{ operations: Operation[] }>;
  get(id: number): Promise<Operation>;
}

type Entry = { path?: string; change?: string; message?: string; reason?: string; label?: string };
type Report = Partial<Record<'changes' | 'failed' | 'blocked' | 'conflicts', Entry[]>> & { dryRun?: boolean };

function itemRows({ result, error }: Operation): (string | undefined)[][] {
  const whole = (result ?? error?.details ?? {}) as Report & Record<string, unknown>;
  // A shortcut has a report for each of its steps.
  const steps = ['commit', 'pull', 'apply'].filter((step) => typeof whole[step] === 'object' && whole[step] !== null);
  const reports =
    steps.length > 0 ? steps.map((step) => [step, whole[step] as Report] as const) : [['', whole] as const];
  return reports.flatMap(([step, { changes = [], failed = [], blocked = [], conflicts = [], dryRun }]) => {
    const rows = (entries: Entry[], outcome: string) =>
      entries.map(({ path, change, message, reason, label }) => [
        path,
        change,
        step ? `${step}: ${outcome}` : outcome,
        message ?? reason ?? label,
      ]);
    return [
      ...rows(changes, dryRun || blocked.length > 0 ? 'planned' : 'done'),
      ...rows(failed, 'failed'),
      ...rows(blocked, 'blocked'),
      ...rows(conflicts, 'conflict'),
    ];
  });
}

/** Newest first, with a row for each item of an operation. Without a limit it has all that match. */
export async function* operationsCsv(log: OperationLog, { limit, ...filter }: Filter): AsyncGenerator<string> {
  const { stringify } = await import('csv-stringify/sync');
  const options = { escape_formulas: true, record_delimiter: 'windows', quoted_match: /[\r\n;\t]/ } as const;
  let left = limit === undefined ? Infinity : Number(limit);
  const page = async (before: unknown) =>
    (await log.list({ ...filter, before, limit: Math.min(left, PAGE) })).operations;

  let operations = await page(filter.before);
  // The byte order mark is how Excel knows that the file is UTF-8.
  yield stringify([HEADINGS], { ...options, bom: true });
  while (operations.length > 0) {
    for (const { id } of operations) {
      const one = await log.get(id);
      const head = [id, one.createdAt, one.startedAt, one.finishedAt, one.actor, one.type, one.repo, one.site];
      const shared = [...head, JSON.stringify(one.input), one.state, one.error?.message.split('\n')[0]];
      const items = itemRows(one);
      const rows = (items.length > 0 ? items : [['', '', '', '']]).map((item) => [...shared, ...item]);
      yield stringify(rows, options);
    }
    left -= operations.length;
    operations = left > 0 ? await page(operations.at(-1)?.id) : [];
  }
}
