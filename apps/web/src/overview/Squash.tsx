import { useOperation } from '../api/operations.ts';
import type { Place } from '../api/types.ts';
import type { ActionProps } from '../parts/Action.tsx';
import { ConfirmButton } from '../parts/ConfirmButton.tsx';
import { notify, notifyFailure } from '../parts/notify.tsx';
import { counted } from '../parts/wording.ts';
import { placeOf } from '../shell/paths.ts';

interface Props extends Pick<ActionProps, 'variant'> {
  place: Place;
  onDone?(): void;
}

export function Squash({ place, onDone, ...button }: Props) {
  const { mutate, isPending } = useOperation('squash', place, {
    onError: notifyFailure,
    onDone({ folded }) {
      notify(folded ? `Folded ${counted(folded, 'commit')}. Push again.` : 'There are no unpushed commits to fold.');
      onDone?.();
    },
  });
  return (
    <ConfirmButton
      {...button}
      loading={isPending}
      question="Fold the unpushed commits into one?"
      consequence="The content stays as it is now. The messages of those commits, and the versions in between, are left out of what is pushed. A backup of the branch is kept."
      onConfirm={() => mutate(placeOf(place))}
    >
      Fold unpushed commits
    </ConfirmButton>
  );
}
