import { Button } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { type CSSProperties, useState } from 'react';
import { Link, useNavigate } from 'react-router';
import { useOperation } from '../api/operations.ts';
import { useApi } from '../api/queries.ts';
import type { Conflict, ConflictList, Place } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { ConfirmButton } from '../parts/ConfirmButton.tsx';
import { Empty } from '../parts/Empty.tsx';
import { Loaded, Loading } from '../parts/Loaded.tsx';
import { Problem } from '../parts/Notice.tsx';
import { notify } from '../parts/notify.tsx';
import { Page } from '../parts/Page.tsx';
import { PlacePicker } from '../parts/PlacePicker.tsx';
import { Running } from '../parts/Running.tsx';
import { counted, shortCommit } from '../parts/wording.ts';
import { nameOf } from '../releases/wording.tsx';
import { paths, usePlace, useQueryField } from '../shell/paths.ts';
import { ConflictIndex } from './ConflictIndex.tsx';
import { ConflictView } from './ConflictView.tsx';
import { forgetDrafts } from './draft.ts';
import type { Merge } from './sides.ts';
import { useReleaseEnd, useWaitingRelease } from './waiting-release.ts';
import './conflicts.css';

// Often enough to see what a colleague decides.
const POLL_MS = 3000;

function leadFor({ kind, site, commit = '' }: Merge, branch: string): string {
  if (kind === 'commit')
    return `Edits on ${site} clash with those on the branch ${branch}. Nothing is committed until you finish.`;
  const what =
    kind === 'revert' ? `Undoing ${shortCommit(commit)} clashes with later edits` : 'Incoming edits clash with those';
  return `${what} on ${branch}. The branch stays as it is until you finish.`;
}

export function Conflicts() {
  const place = usePlace();
  const navigate = useNavigate();
  const query = useApi('listConflicts', place, { refetchInterval: POLL_MS });
  const { merge, unresolved = 0 } = query.data ?? {};
  const end = useOperation('merge', place, {
    onDone({ outcome }) {
      forgetDrafts();
      notify(
        outcome === 'aborted' ? 'The merge was aborted.' : 'The merge is finished. No site changes until you apply it.',
      );
      navigate(paths.overview);
    },
  });
  const { release, isKnown } = useWaitingRelease(query.data?.conflicts);
  const { ship, cancel } = useReleaseEnd(release, place);
  const unless = unresolved > 0 && `Resolve ${counted(unresolved, 'more conflict')} first.`;
  const actions = release ? (
    merge && (
      <>
        <ConfirmButton
          variant="default"
          question={`Cancel “${nameOf(release)}”?`}
          consequence="The choices made so far are forgotten. Both sites stay as they are."
          dismiss="Keep it"
          unless={ship.isPending && 'It is shipping.'}
          onConfirm={() => cancel.mutate({ id: release.id })}
        >
          Cancel the release
        </ConfirmButton>
        <Action unless={unless} loading={ship.isPending} onClick={() => ship.mutate({ id: release.id })}>
          Finish and ship
        </Action>
      </>
    )
  ) : (
    <>
      <PlacePicker />
      {merge && isKnown && (
        <>
          <ConfirmButton
            variant="default"
            question="Abort this merge?"
            consequence="The choices made so far are forgotten. No site and no commit changes."
            unless={end.isPending && 'The merge is ending.'}
            onConfirm={() => end.mutate({ ...place, abort: true })}
          >
            Abort
          </ConfirmButton>
          <Action unless={unless} loading={end.isPending} onClick={() => end.mutate({ ...place, continue: true })}>
            Finish the merge
          </Action>
        </>
      )}
    </>
  );
  const lead = release
    ? `${release.from} and ${release.to} changed the same thing. Choose which version stands, and “${nameOf(release)}” can ship.`
    : merge && isKnown && leadFor(merge, place.branch);
  return (
    <Page title="Conflicts" lead={lead} actions={actions}>
      <Problem error={end.error} />
      <Running operation={end.running} />
      <Running operation={ship.running} doing="Shipping, then checking the pages" />
      <Loaded query={query} what="the conflicts">
        {(list) => {
          if (!isKnown) return <Loading>Loading the conflicts…</Loading>;
          if (list.merge && list.conflicts.length > 0)
            return <Resolver list={list} merge={{ ...list.merge, isForRelease: Boolean(release) }} place={place} />;
          const back = (
            <Button variant="default" component={Link} to={release ? paths.release(release.id) : paths.overview}>
              {release ? 'See the release' : 'Go to the overview'}
            </Button>
          );
          if (release) return <Empty title="Nothing is left to choose" action={back} />;
          return (
            <Empty title={`No conflicts on ${place.branch}`} action={back}>
              Galley merges edits by itself. It asks here only when two people changed the same block or field.
            </Empty>
          );
        }}
      </Loaded>
    </Page>
  );
}

function Resolver({ list, merge, place }: { list: ConflictList; merge: Merge; place: Place }) {
  const { conflicts } = list;
  const [opened, setOpened] = useQueryField('id');
  const [first] = useState(() => conflicts.find(({ resolution }) => !resolution)?.id);
  const at = Math.max(
    0,
    conflicts.findIndex(({ id }) => id === Number(opened ?? first)),
  );
  const current = conflicts[at] as Conflict;
  const nextOpen = [...conflicts.slice(at + 1), ...conflicts.slice(0, at)].find(({ resolution }) => !resolution);
  const open = (conflict: Conflict | undefined) => conflict && setOpened(String(conflict.id));
  const step = (by: number) => open(conflicts[at + by]);
  useHotkeys([
    ['j', () => step(1)],
    ['k', () => step(-1)],
    ['n', () => open(nextOpen)],
  ]);
  return (
    <div className="split" style={{ '--list-width': '230px' } as CSSProperties}>
      <ConflictIndex list={list} place={place} current={current} onOpen={open} onStep={step} />
      <div>
        <ConflictView
          key={current.id}
          conflict={current}
          merge={merge}
          place={place}
          onNext={nextOpen && (() => open(nextOpen))}
        />
      </div>
    </div>
  );
}
