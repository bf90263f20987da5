import { useOperation } from '../api/operations.ts';
import type { Place } from '../api/types.ts';
import { Action, type ActionProps } from '../parts/Action.tsx';
import { notify, notifyFailure } from '../parts/notify.tsx';
import { counted } from '../parts/wording.ts';
import { placeOf } from '../shell/paths.ts';

interface Props extends ActionProps {
  step: 'fetch' | 'pull' | 'push';
  place: Place;
}

export function RemoteAction({ step, place, ...button }: Props) {
  const { mutate, isPending } = useOperation(step, place, {
    onError: notifyFailure,
    onDone(result) {
      if ('commits' in result) notify(`Pushed ${counted(result.commits, 'commit')}.`);
      else if ('changes' in result) notify(`Pulled changes to ${counted(result.changes.length, 'item')}.`);
      else notify(result.behind ? `Fetched ${counted(result.behind, 'commit')}.` : 'The remote has nothing new.');
    },
  });
  return <Action {...button} loading={isPending} onClick={() => mutate(placeOf(place))} />;
}
