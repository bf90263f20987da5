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
import { Loaded } from '../parts/Loaded.tsx';
import { Problem } from '../parts/Notice.tsx';
import { notify } from '../parts/notify.tsx';
import { Page } from '../parts/Page.tsx';
import { PlacePicker } from '../parts/PlacePicker.tsx';
import { Running } from '../parts/Running.tsx';
import { counted, shortCommit } from '../parts/wording.ts';
import { usePlace, useQueryField } from '../shell/paths.ts';
import { ConflictIndex } from './ConflictIndex.tsx';
import { ConflictView } from './ConflictView.tsx';
import { forgetDrafts } from './draft.ts';
import type { Merge } from './sides.ts';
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
      navigate('/');
    },
  });
  const actions = (
    <>
      <PlacePicker />
      {merge && (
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
          <Action
            unless={unresolved > 0 && `Resolve ${counted(unresolved, 'more conflict')} first.`}
            loading={end.isPending}
            onClick={() => end.mutate({ ...place, continue: true })}
          >
            Finish the merge
          </Action>
        </>
      )}
    </>
  );
  const back = (
    <Button variant="default" component={Link} to="/">
      Go to the overview
    </Button>
  );
  return (
    <Page title="Conflicts" lead={merge && leadFor(merge, place.branch)} actions={actions}>
      <Problem error={end.error} />
      <Running operation={end.running} />
      <Loaded query={query} what="the conflicts">
        {(list) =>
          list.merge && list.conflicts.length > 0 ? (
            <Resolver list={list} merge={list.merge} place={place} />
          ) : (
            <Empty title={`No conflicts on ${place.branch}`} action={back}>
              Galley merges edits by itself. It asks here only when two people changed the same block or field.
            </Empty>
          )
        }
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
