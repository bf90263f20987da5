import type { Operation } from '@galley/sync';
import { Anchor, Button, NativeSelect, Table } from '@mantine/core';
import { useInfiniteQuery } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { Link } from 'react-router';
import { call, PREFIX, withQuery } from '../api/client.ts';
import { keyOf, useApi } from '../api/queries.ts';
import { Empty } from '../parts/Empty.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Page } from '../parts/Page.tsx';
import { Time } from '../parts/Time.tsx';
import { paths, useQueryField } from '../shell/paths.ts';
import { describe, STATES, StateTag } from './wording.tsx';

const PAGE = 50;
const POLL_MS = 5000;

export function Activity() {
  const [site, setSite] = useQueryField('site');
  const [state, setState] = useQueryField('state');
  const sites = useApi('listSites', {}).data?.sites ?? [];
  const filter = { site, state: state as Operation['state'] | undefined };
  const query = useInfiniteQuery({
    queryKey: keyOf('listOperations', filter),
    queryFn: ({ pageParam: before, signal }) => call('listOperations', { ...filter, before, limit: PAGE }, signal),
    initialPageParam: undefined as number | undefined,
    getNextPageParam: ({ operations }) => operations[PAGE - 1]?.id,
    select: ({ pages }) => pages.flatMap(({ operations }) => operations),
    refetchInterval: POLL_MS,
  });
  const actions = (
    <>
      <NativeSelect
        aria-label="Site"
        data={[{ value: '', label: 'All sites' }, ...sites.map(({ name }) => name)]}
        value={site ?? ''}
        onChange={(event) => setSite(event.target.value)}
      />
      <NativeSelect
        aria-label="Result"
        data={[
          { value: '', label: 'Any result' },
          ...Object.entries(STATES).map(([value, [, label]]) => ({ value, label })),
        ]}
        value={state ?? ''}
        onChange={(event) => setState(event.target.value)}
      />
      <Button
        variant="default"
        component="a"
        href={withQuery(`${PREFIX}/operations.csv`, filter)}
        download
        leftSection={<Download size={15} />}
      >
        CSV
      </Button>
    </>
  );
  return (
    <Page title="Activity" lead="Who did what, when, and what came of it." actions={actions} width={1100}>
      <Loaded query={query} what="the activity">
        {(operations) =>
          operations.length > 0 ? (
            <Log operations={operations} />
          ) : (
            <Empty title={site || state ? 'Nothing matches' : 'Nothing has happened yet'}>
              Every commit, apply, pull and push is recorded here.
            </Empty>
          )
        }
      </Loaded>
      {query.hasNextPage && (
        <Button variant="default" loading={query.isFetchingNextPage} onClick={() => query.fetchNextPage()}>
          Show older
        </Button>
      )}
    </Page>
  );
}

function Log({ operations }: { operations: Operation[] }) {
  return (
    <div className="sheet">
      <Table horizontalSpacing="md" verticalSpacing="xs">
        <Table.Thead>
          <Table.Tr>
            {['What', 'Who', 'When', 'Result'].map((heading) => (
              <Table.Th key={heading}>{heading}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {operations.map((operation) => (
            <Table.Tr key={operation.id}>
              <Table.Td>
                <Anchor inherit component={Link} to={paths.operation(operation.id)}>
                  {describe(operation)}
                </Anchor>
              </Table.Td>
              <Table.Td>{operation.actor}</Table.Td>
              <Table.Td>
                <Time at={operation.createdAt} />
              </Table.Td>
              <Table.Td>
                <StateTag state={operation.state} />
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </div>
  );
}
