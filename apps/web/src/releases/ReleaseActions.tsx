import { Group, Stack } from '@mantine/core';
import { useNavigate } from 'react-router';
import { useOperation } from '../api/operations.ts';
import { useApi } from '../api/queries.ts';
import type { Release } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { ConfirmButton } from '../parts/ConfirmButton.tsx';
import { notifyFailure } from '../parts/notify.tsx';
import { Running } from '../parts/Running.tsx';
import { DEFAULT_PLACE, paths, placeOfSteps } from '../shell/paths.ts';
import { isPending, nameOf } from './wording.tsx';

/** What can be done with a release in its present state. */
export function ReleaseActions({ release }: { release: Release }) {
  const { id, state, repo, from, to, error, restorePoint } = release;
  const navigate = useNavigate();
  const target = useApi('listSites', {}).data?.sites.find(({ name }) => name === to);
  const place = target ?? { ...DEFAULT_PLACE, repo };
  const shown = { onDone: () => navigate(paths.release(id)), onError: notifyFailure };
  const approve = useOperation('approveRelease', place, shown);
  const ship = useOperation('shipRelease', place, shown);
  const cancel = useOperation('cancelRelease', place, { onError: notifyFailure });
  const hasConflicts = state === 'waiting' && error?.code === 'conflicts';
  const canUndo = target && restorePoint && (state === 'deployed' || state === 'failed');
  if (!isPending(release) && !canUndo) return null;
  return (
    <Stack gap="xs">
      <Group gap="xs">
        {hasConflicts && (
          <Action size="xs" needs="viewer" to={paths.conflicts(placeOfSteps(error.steps, place))}>
            Choose between the versions
          </Action>
        )}
        {(state === 'requested' || state === 'waiting') && (
          <Action
            size="xs"
            variant={hasConflicts ? 'default' : 'filled'}
            loading={approve.isPending}
            onClick={() => approve.mutate({ id })}
          >
            {state === 'requested' ? 'Approve' : 'Try again'}
          </Action>
        )}
        {state === 'scheduled' && (
          <ConfirmButton
            size="xs"
            variant="default"
            question={`Ship “${nameOf(release)}” now?`}
            consequence={`It goes to ${to} at once, and not at its set time.`}
            loading={ship.isPending}
            onConfirm={() => ship.mutate({ id })}
          >
            Ship it now
          </ConfirmButton>
        )}
        {isPending(release) && (
          <ConfirmButton
            size="xs"
            variant="default"
            question={`Cancel “${nameOf(release)}”?`}
            consequence={`It does not ship. The work stays on ${from}, and can go with a later release.`}
            dismiss="Keep it"
            loading={cancel.isPending}
            onConfirm={() => cancel.mutate({ id })}
          >
            Cancel the release
          </ConfirmButton>
        )}
        {canUndo && (
          <Action size="xs" variant="default" to={paths.rollback(to, restorePoint)}>
            Roll back
          </Action>
        )}
      </Group>
      <Running operation={approve.running ?? ship.running} doing="Shipping, then checking the pages" />
    </Stack>
  );
}
