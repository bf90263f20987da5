import type { Operation } from '@galley/sync';
import { Group, Progress, Stack, Text } from '@mantine/core';
import { useApiMutation } from '../api/queries.ts';
import { Action } from './Action.tsx';
import { Problem } from './Notice.tsx';

/** `doing` stands in for the names of the phases, where they would be Git's words. */
export function Running({ operation, doing }: { operation: Operation | undefined; doing?: string }) {
  const cancel = useApiMutation('cancelOperation');
  if (!operation) return null;
  const { id, state, progress } = operation;
  const { phase = 'Starting', done = 0, total } = progress ?? {};
  const isStopping = cancel.isSuccess && cancel.variables.id === id;
  return (
    <Stack gap="xs">
      <Group justify="space-between" wrap="nowrap">
        <Text size="sm" role="status">
          {state === 'queued' ? 'Waiting for its turn' : (doing ?? phase)}
          {total && !doing ? `: ${done.toLocaleString('en')} of ${total.toLocaleString('en')}` : '…'}
        </Text>
        <Action
          size="xs"
          variant="default"
          unless={isStopping && 'It stops after the present batch.'}
          onClick={() => cancel.mutate({ id })}
        >
          {isStopping ? 'Stopping…' : 'Cancel'}
        </Action>
      </Group>
      <Progress aria-label="Progress" value={total ? (100 * done) / total : 100} animated={!total} />
      <Problem error={cancel.error} />
    </Stack>
  );
}
