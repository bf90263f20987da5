import { Kbd, Progress, Stack, Text, UnstyledButton } from '@mantine/core';
import { useMediaQuery } from '@mantine/hooks';
import { Circle, CircleCheck } from 'lucide-react';
import { useApi } from '../api/queries.ts';
import type { Conflict, ConflictList, Place } from '../api/types.ts';
import { LongList } from '../parts/LongList.tsx';

interface Props {
  list: ConflictList;
  place: Place;
  current: Conflict;
  onOpen(conflict: Conflict): void;
  onStep(by: 1 | -1): void;
}

export function ConflictIndex({ list: { conflicts, unresolved }, place, current, onOpen, onStep }: Props) {
  const isNarrow = useMediaQuery('(max-width: 940px)');
  const titles = useApi('listConflictTitles', place).data?.titles;
  const done = conflicts.length - unresolved;
  const rows = conflicts.flatMap((one, at) => (one.path === conflicts[at - 1]?.path ? [one] : [one.path, one]));
  return (
    <div className="sheet">
      <Stack gap={6} p="sm">
        <Text size="sm" fw={600} role="status">
          {done} of {conflicts.length} resolved
        </Text>
        <Progress aria-label="Resolved" size="sm" value={(100 * done) / conflicts.length} />
      </Stack>
      <LongList
        label="Conflicts"
        rows={rows}
        maxHeight={isNarrow ? '216px' : 'max(216px, 100vh - 300px)'}
        keyOf={(row) => (typeof row === 'string' ? row : String(row.id))}
        current={rows.indexOf(current)}
        onStep={onStep}
      >
        {(row) =>
          typeof row === 'string' ? (
            <div className="row row-heading" title={row}>
              <Text className="caption" size="xs" fw={600} c="dimmed" truncate>
                {titles?.[row] ?? row.replace(/^wordpress\/|(\/attachment)?\.json$/g, '').replaceAll('/', ' › ')}
              </Text>
            </div>
          ) : (
            <div className="row" data-current={row === current}>
              <UnstyledButton className="row-button" aria-current={row === current} onClick={() => onOpen(row)}>
                {row.resolution ? (
                  <CircleCheck size={16} color="var(--added)" role="img" aria-label="Resolved:" />
                ) : (
                  <Circle size={16} color="var(--notice)" role="img" aria-label="Open:" />
                )}
                <Text span inherit truncate flex={1}>
                  {row.label}
                </Text>
              </UnstyledButton>
            </div>
          )
        }
      </LongList>
      <Text size="xs" c="dimmed" p="sm" style={{ borderTop: '1px solid var(--rule)' }}>
        <Kbd size="xs">J</Kbd> next, <Kbd size="xs">K</Kbd> previous
      </Text>
    </div>
  );
}
