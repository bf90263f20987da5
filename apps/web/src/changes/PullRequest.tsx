import { Anchor } from '@mantine/core';
import { useOperation } from '../api/operations.ts';
import { useApi } from '../api/queries.ts';
import type { Place } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { Notice, Problem } from '../parts/Notice.tsx';
import { placeOf } from '../shell/paths.ts';

export function PullRequest({ place }: { place: Place }) {
  const provider = useApi('getRemote', { repo: place.repo }).data?.remote?.provider;
  const push = useOperation('push', place);
  const opened = push.data?.pullRequest;
  const noun = provider === 'gitlab' ? 'merge request' : 'pull request';
  return (
    <>
      <Action
        variant="default"
        unless={provider === 'git' && 'Only GitHub and GitLab have pull requests.'}
        loading={push.isPending}
        onClick={() => push.mutate({ ...placeOf(place), pullRequest: true })}
      >
        Open a {noun}
      </Action>
      <Problem error={push.error} />
      {opened && (
        <Notice tone="accent">
          <Anchor inherit underline="always" href={opened.url} target="_blank" rel="noreferrer">
            {opened.created ? 'Opened' : 'Updated'} {noun} {opened.number}
          </Anchor>
        </Notice>
      )}
    </>
  );
}
