import { Anchor, Box, Button, Group, Stack, Text } from '@mantine/core';
import { useDisclosure, useMediaQuery } from '@mantine/hooks';
import { RefreshCw } from 'lucide-react';
import { useMemo } from 'react';
import { Link } from 'react-router';
import { useApi } from '../api/queries.ts';
import type { DifferenceList } from '../api/types.ts';
import { ItemList, inListOrder } from '../changes/ItemList.tsx';
import { ItemSheet } from '../changes/ItemSheet.tsx';
import { useSelection } from '../changes/selection.ts';
import { Action } from '../parts/Action.tsx';
import { Empty } from '../parts/Empty.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Notice } from '../parts/Notice.tsx';
import { Warnings } from '../parts/Warnings.tsx';
import { counted } from '../parts/wording.ts';
import { paths, useQueryField } from '../shell/paths.ts';
import type { Route } from './route.ts';
import { ShipDialog } from './ShipDialog.tsx';

export function Differences({ route }: { route: Route }) {
  const [from, to] = [route.from.name, route.to.name];
  const query = useApi('listDifferences', { from, to }, { gcTime: 0, staleTime: 30_000 });
  return (
    <Loaded query={query} what="what differs">
      {(list) => (
        <Stack>
          <Group justify="space-between" gap="xs">
            <Text size="sm" role="status">
              {list.changes.length > 0 && `${from} has ${counted(list.changes.length, 'change')} for ${to}.`}
            </Text>
            <Button
              size="xs"
              variant="default"
              leftSection={<RefreshCw size={13} />}
              loading={query.isFetching}
              onClick={() => query.refetch()}
            >
              Look again
            </Button>
          </Group>
          {list.changes.length > 0 ? (
            <Review route={route} list={list} />
          ) : (
            <Empty title="Nothing to ship">
              What people change on {from} shows up here, until {to} has it too.
            </Empty>
          )}
          {list.warnings.length > 0 && (
            <details open={list.warnings.some(({ count }) => count > 0)}>
              <summary className="caption">{counted(list.warnings.length, 'thing')} to know</summary>
              <Box mt="xs">
                <Warnings warnings={list.warnings} sites={[from, to]} />
              </Box>
            </details>
          )}
          <Text size="xs" c="dimmed">
            For developers: the details of{' '}
            <Anchor inherit underline="always" component={Link} to={paths.site(from)}>
              {from}
            </Anchor>{' '}
            and of{' '}
            <Anchor inherit underline="always" component={Link} to={paths.site(to)}>
              {to}
            </Anchor>
            .
          </Text>
        </Stack>
      )}
    </Loaded>
  );
}

function Review({ route, list }: { route: Route; list: DifferenceList }) {
  const isNarrow = useMediaQuery('(max-width: 940px)');
  const items = useMemo(() => {
    const disputed = new Set(list.conflicts.map(({ path }) => path));
    return inListOrder(list.changes.map((change) => ({ ...change, both: disputed.has(change.path) })));
  }, [list]);
  const [opened, open] = useQueryField('item');
  const current = items.find(({ path }) => path === opened) ?? items[0];
  const { selection, ticked, only } = useSelection(items);
  const [isShipping, dialog] = useDisclosure();
  return (
    <div className="split">
      <div className="sheet">
        <ItemList
          items={items}
          current={current?.path}
          onOpen={open}
          selection={selection}
          maxHeight={isNarrow ? '220px' : 'max(220px, 100vh - 470px)'}
        />
        <Box p="sm" style={{ borderTop: '1px solid var(--rule)' }}>
          <Action fullWidth unless={ticked.length === 0 && 'Tick at least one item.'} onClick={dialog.open}>
            Ship {counted(ticked.length, 'change')}…
          </Action>
        </Box>
      </div>
      {current && <Difference route={route} list={list} item={current} />}
      {isShipping && <ShipDialog route={route} ticked={ticked} only={only} clock={list.clock} onClose={dialog.close} />}
    </div>
  );
}

function Difference({
  route,
  list,
  item,
}: {
  route: Route;
  list: DifferenceList;
  item: DifferenceList['changes'][number];
}) {
  const [from, to] = [route.from.name, route.to.name];
  const { path, title, domainLabel } = item;
  const query = useApi('reviewDifference', { id: list.id, from, to, path }, { staleTime: 'static' });
  const clashes = list.conflicts.filter((conflict) => conflict.path === path).map(({ label }) => label);
  const notice = clashes.length > 0 && (
    <Notice title={`${from} and ${to} both changed this: ${clashes.join(', ')}.`}>
      When you ship, you choose which version stands. Their other edits are all kept.
    </Notice>
  );
  return (
    <ItemSheet
      title={title}
      about={domainLabel}
      notice={notice}
      source={{ repo: route.to.repo, site: from }}
      comparisons={[{ query, names: [`On ${to} now`, notice ? `On ${from}` : 'After shipping'] }]}
    />
  );
}
