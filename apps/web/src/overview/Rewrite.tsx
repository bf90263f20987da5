import type { OutputOf } from '@galley/sync';
import { Code, Group, List, Stack, Text } from '@mantine/core';
import { useOperation } from '../api/operations.ts';
import { useApi } from '../api/queries.ts';
import type { Place } from '../api/types.ts';
import { ConfirmButton } from '../parts/ConfirmButton.tsx';
import { Notice, Problem } from '../parts/Notice.tsx';
import { notify } from '../parts/notify.tsx';
import { Time } from '../parts/Time.tsx';
import { counted, shortCommit } from '../parts/wording.ts';
import { placeOf } from '../shell/paths.ts';
import { Squash } from './Squash.tsx';

const POLL_MS = 5000;
const SHOWN = 5;

type Rewrite = NonNullable<OutputOf<'getRewrite'>['rewrite']>;

export const useRewrite = (place: Place): Rewrite | undefined =>
  useApi('getRewrite', placeOf(place), { refetchInterval: POLL_MS }).data?.rewrite ?? undefined;

/** The commits that the remote has dropped, and the two things that can be done about them. */
export function RewriteDecision({ place, rewrite }: { place: Place; rewrite: Rewrite }) {
  const { remoteBranch, deleted, canFollow, count, commits } = rewrite;
  const follow = useOperation('followRemote', place, { onDone: () => notify('The branch follows the remote again.') });
  const keep = useOperation('keepLocal', place, { onDone: () => notify('The branch keeps its history.') });
  const dropped = counted(count, 'commit');
  return (
    <Stack gap="xs">
      <Notice title={`The remote’s ${remoteBranch} was ${deleted ? 'deleted' : 'rewritten by a force push'}`}>
        <Text size="sm">
          The local {place.branch} still holds {dropped} that the remote no longer has. Somebody may have removed that
          work on purpose, so Galley waits for a decision. Neither choice touches a site.
        </Text>
        <List size="sm" my="xs" aria-label="Dropped commits">
          {commits.slice(0, SHOWN).map(({ id, subject, author, time }) => (
            <List.Item key={id}>
              <Code>{shortCommit(id)}</Code> {subject} ({author}, <Time at={time} />)
            </List.Item>
          ))}
          {count > SHOWN && <List.Item>and {counted(count - SHOWN, 'older commit')}</List.Item>}
        </List>
        <Group gap="xs">
          {canFollow ? (
            <ConfirmButton
              needs="admin"
              loading={follow.isPending}
              question="Follow the remote?"
              consequence={`This takes ${dropped} off the local branch too. Work that was never pushed is kept, and so is a backup of the branch. An edit stays on the site where it was made: remove there first what must not return, or the next commit records it again.`}
              onConfirm={() => follow.mutate(placeOf(place))}
            >
              Follow the remote
            </ConfirmButton>
          ) : (
            <Squash place={place} />
          )}
          <ConfirmButton
            needs="admin"
            variant="default"
            loading={keep.isPending}
            question="Keep the local history?"
            consequence={`The next push puts ${dropped} back on the remote, with anything that was removed on purpose.`}
            onConfirm={() => keep.mutate(placeOf(place))}
          >
            Keep the local history
          </ConfirmButton>
        </Group>
      </Notice>
      <Problem error={follow.error ?? keep.error} />
    </Stack>
  );
}
