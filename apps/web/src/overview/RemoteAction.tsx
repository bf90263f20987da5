import { Group, Modal, Stack } from '@mantine/core';
import type { ApiError } from '../api/client.ts';
import { useOperation } from '../api/operations.ts';
import type { Place } from '../api/types.ts';
import { Action, type ActionProps } from '../parts/Action.tsx';
import { Problem } from '../parts/Notice.tsx';
import { notify, notifyFailure } from '../parts/notify.tsx';
import { counted } from '../parts/wording.ts';
import { placeOf } from '../shell/paths.ts';
import { Squash } from './Squash.tsx';

interface Props extends ActionProps {
  step: 'fetch' | 'pull' | 'push';
  place: Place;
}

/** A protected branch refuses any commit, so folding would not help there. */
function isRefusedCommit(error: Error | null): boolean {
  const { code, steps = [] } = (error ?? {}) as Partial<ApiError>;
  return code === 'push_rejected' && steps.some(({ action }) => action === 'squash');
}

export function RemoteAction({ step, place, ...button }: Props) {
  const { mutate, isPending, error, reset } = useOperation(step, place, {
    onError: (failure) => isRefusedCommit(failure) || notifyFailure(failure),
    onDone(result) {
      if ('commits' in result) notify(`Pushed ${counted(result.commits, 'commit')}.`);
      else if ('changes' in result) notify(`Pulled changes to ${counted(result.changes.length, 'item')}.`);
      else if (result.warnings.some(({ code }) => code === 'remote_rewritten'))
        notify('The remote has dropped commits.');
      else notify(result.behind ? `Fetched ${counted(result.behind, 'commit')}.` : 'The remote has nothing new.');
    },
  });
  return (
    <>
      <Action {...button} loading={isPending} onClick={() => mutate(placeOf(place))} />
      <Modal opened={isRefusedCommit(error)} onClose={reset} size="lg" title={<b>The host refused the push</b>}>
        <Stack>
          <Problem error={error} withoutSteps />
          <Group justify="flex-end">
            <Squash place={place} onDone={reset} />
          </Group>
        </Stack>
      </Modal>
    </>
  );
}
