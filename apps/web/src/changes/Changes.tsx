import { Box, Stack } from '@mantine/core';
import { useMediaQuery } from '@mantine/hooks';
import { useEffect, useMemo } from 'react';
import { useNavigate } from 'react-router';
import { refresh, useApi } from '../api/queries.ts';
import type { ChangeList, Site, Summary } from '../api/types.ts';
import { obstacles } from '../overview/next-step.ts';
import { RemoteAction } from '../overview/RemoteAction.tsx';
import { Action } from '../parts/Action.tsx';
import { Empty } from '../parts/Empty.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Warnings } from '../parts/Warnings.tsx';
import { capitalized, counted } from '../parts/wording.ts';
import { paths, useQueryField } from '../shell/paths.ts';
import { CommitForm } from './CommitForm.tsx';
import { ItemList, inListOrder } from './ItemList.tsx';
import { ItemView } from './ItemView.tsx';
import { PullRequest } from './PullRequest.tsx';
import { useSelection } from './selection.ts';
import { VIEWS, type View } from './views.ts';

interface Props {
  site: Site;
  view: View;
  now: Summary;
  /** Called when the list shows that the summary is out of date. */
  onOutdated(): void;
}

export function Changes(props: Props) {
  const { site, view, now, onOutdated } = props;
  const query = useApi('listChanges', { site: site.name, view }, { gcTime: 0 });
  const { data, dataUpdatedAt, isFetching } = query;
  const disagrees = (view === 'uncommitted' || view === 'unapplied') && data && data.items.length !== now[view];
  useEffect(() => {
    if (dataUpdatedAt) refresh('reviewItem');
  }, [dataUpdatedAt]);
  useEffect(() => {
    if (disagrees && !isFetching) onOutdated();
  }, [disagrees, isFetching, onOutdated]);
  return (
    <Loaded query={query} what="the changes">
      {(list) => (
        <Stack>
          {list.items.length > 0 ? (
            <Review {...props} list={list} />
          ) : (
            <Empty
              title={
                now[VIEWS[view].count] && view.match(/pushed|merged/)
                  ? 'No item differs'
                  : `Nothing to ${VIEWS[view].step}`
              }
              action={Boolean(now[VIEWS[view].count]) && <Exchange {...props} />}
            >
              {VIEWS[view].empty}
            </Empty>
          )}
          <Warnings warnings={list.warnings} sites={[site.name]} />
        </Stack>
      )}
    </Loaded>
  );
}

function Exchange({ site, view, now }: Props) {
  const { step, count } = VIEWS[view];
  if (step !== 'push' && step !== 'pull') return null;
  return (
    <Stack gap="xs">
      <RemoteAction step={step} place={site} unless={obstacles(site, now)[step]}>
        {capitalized(step)} {counted(now[count], 'commit')}
      </RemoteAction>
      {step === 'push' && <PullRequest place={site} />}
    </Stack>
  );
}

function Review({ list, ...props }: Props & { list: ChangeList }) {
  const { site, view, now } = props;
  const navigate = useNavigate();
  const isNarrow = useMediaQuery('(max-width: 940px)');
  const items = useMemo(() => inListOrder(list.items), [list]);
  const [opened, open] = useQueryField('item');
  const current = items.find(({ path }) => path === opened) ?? items[0];
  const { selection, ticked, only } = useSelection(items);
  const { step, names } = VIEWS[view];
  const unless =
    obstacles(site, { ...now, uncommitted: items.length, unapplied: items.length })[step] ||
    (ticked.length === 0 && 'Tick at least one item.');
  return (
    <div className="split">
      <div className="sheet">
        <ItemList
          items={items}
          current={current?.path}
          onOpen={open}
          selection={step === 'commit' || step === 'apply' ? selection : undefined}
          maxHeight={isNarrow ? '220px' : 'max(220px, 100vh - 470px)'}
        />
        <Box p="sm" style={{ borderTop: '1px solid var(--rule)' }}>
          {step === 'commit' && <CommitForm site={site} count={ticked.length} only={only} unless={unless} />}
          {step === 'apply' && (
            <Action fullWidth unless={unless} onClick={() => navigate(paths.apply(site.name), { state: { only } })}>
              See the plan for {counted(ticked.length, 'item')}
            </Action>
          )}
          <Exchange {...props} />
        </Box>
      </div>
      {current && <ItemView item={current} list={list} place={site} site={site.name} names={[...names]} />}
    </div>
  );
}
