import { Anchor, Group, NativeSelect, Text } from '@mantine/core';
import { useState } from 'react';
import { PREFIX } from '../api/client.ts';
import { LongList } from '../parts/LongList.tsx';
import { Notice } from '../parts/Notice.tsx';
import { Tag, type Tone } from '../parts/Tag.tsx';
import { Tally } from '../parts/Tally.tsx';
import { Warnings } from '../parts/Warnings.tsx';
import { capitalized, counted, firstLines, withIndexKeys } from '../parts/wording.ts';
import type { ImportResult } from './import-draft.ts';

type Outcome = ImportResult['items'][number]['outcome'];

const OUTCOMES: Record<Outcome, { tone: Tone; tag: string; planned: string; done: string }> = {
  create: { tone: 'added', tag: 'New', planned: 'to create', done: 'created' },
  update: { tone: 'ours', tag: 'Update', planned: 'to update', done: 'updated' },
  unchanged: { tone: 'plain', tag: 'Unchanged', planned: 'unchanged', done: 'unchanged' },
  duplicate: { tone: 'notice', tag: 'Duplicate', planned: 'duplicate', done: 'duplicate' },
  skip: { tone: 'removed', tag: 'Skipped', planned: 'to skip', done: 'skipped' },
};
const KINDS = Object.keys(OUTCOMES) as Outcome[];

/** What an import would do with each thing in its source, or did. */
export function ImportReport({ operation, result }: { operation: number; result: ImportResult }) {
  const { counts, items, faults, warnings, dryRun } = result;
  const [only, setOnly] = useState('');
  const rows = withIndexKeys(only ? items.filter(({ outcome }) => outcome === only) : items);
  return (
    <>
      <div className="pair">
        {KINDS.map((kind) => (
          <Tally key={kind} count={counts[kind] ?? 0} tone={OUTCOMES[kind].tone}>
            {OUTCOMES[kind][dryRun ? 'planned' : 'done']}
          </Tally>
        ))}
      </div>
      {faults.length > 0 && (
        <Notice
          tone="removed"
          title={`The source has ${counted(faults.length, 'fault')}. Only what is at fault ${dryRun ? 'will be' : 'was'} skipped.`}
        >
          {firstLines(
            faults.map(
              ({ where, column, message, advice }) =>
                `${capitalized(where)}${column ? `, column ${column}` : ''}: ${advice ?? message}`,
            ),
            10,
          )}
        </Notice>
      )}
      <Warnings warnings={warnings} />
      <div className="sheet" style={{ overflow: 'hidden' }}>
        <Group justify="space-between" px="sm" py="xs" style={{ borderBottom: '1px solid var(--rule)' }}>
          <NativeSelect
            size="xs"
            aria-label="Show"
            data={[
              { value: '', label: `All ${counted(items.length, 'item')}` },
              ...KINDS.filter((kind) => counts[kind]).map((value) => ({ value, label: OUTCOMES[value].tag })),
            ]}
            value={only}
            onChange={({ target }) => setOnly(target.value)}
          />
          <Anchor size="sm" download href={`${PREFIX}/operations/${operation}/report.csv`}>
            Download the report
          </Anchor>
        </Group>
        <LongList label="Items" rows={rows} maxHeight="max(216px, 100vh - 560px)" keyOf={([at]) => String(at)}>
          {([, { outcome, title, where, reason, advice }]) => (
            <div className="row" title={`${title} (${where}): ${advice ?? reason}`}>
              <span style={{ flex: 'none', width: 84 }}>
                <Tag tone={OUTCOMES[outcome].tone}>{OUTCOMES[outcome].tag}</Tag>
              </span>
              <Text span inherit truncate w="30%" flex="none">
                {title || '(no title)'}
              </Text>
              <Text span size="xs" c="dimmed" truncate flex={1}>
                {advice ?? reason}
              </Text>
              <Text span size="xs" c="dimmed" truncate maw="20%" flex="none">
                {where}
              </Text>
            </div>
          )}
        </LongList>
      </div>
    </>
  );
}
