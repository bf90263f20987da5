import { useState } from 'react';
import { useNavigate } from 'react-router';
import { useOperation } from '../api/operations.ts';
import { useApi } from '../api/queries.ts';
import type { Conflict, Place, Release } from '../api/types.ts';
import { paths } from '../shell/paths.ts';
import { forgetDrafts } from './draft.ts';

/** The release that waits for these conflicts, if one does. It is remembered, since the service may go on by itself. */
export function useWaitingRelease(conflicts: Conflict[] | undefined): {
  release: Release | undefined;
  isKnown: boolean;
} {
  const query = useApi('listReleases', { state: 'waiting' }, { gcTime: 0 });
  const [last, setLast] = useState<Release>();
  const found = query.data?.releases.find(({ error }) =>
    ((error?.details?.conflicts ?? []) as { id: number }[]).some(({ id }) => conflicts?.some((one) => one.id === id)),
  );
  if (found && found.id !== last?.id) setLast(found);
  return { release: found ?? (conflicts?.length ? undefined : last), isKnown: !query.isPending };
}

/** Going on with a release, or giving it up, ends its merge too. Either leads back to the release. */
export function useReleaseEnd(release: Release | undefined, place: Place) {
  const navigate = useNavigate();
  function leave(): void {
    forgetDrafts();
    if (release) navigate(paths.release(release.id));
  }
  // A release that could not go on says why on its own page.
  const ends = { onDone: leave, onError: leave };
  return { ship: useOperation('approveRelease', place, ends), cancel: useOperation('cancelRelease', place, ends) };
}
