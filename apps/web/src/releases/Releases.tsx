import { Anchor, Button, Group, NativeSelect, Stack, Text, Title } from '@mantine/core';
import { useInfiniteQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { call } from '../api/client.ts';
import { keyOf, useApi } from '../api/queries.ts';
import type { Release } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { Empty } from '../parts/Empty.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Page } from '../parts/Page.tsx';
import { counted } from '../parts/wording.ts';
import { paths, useQueryField } from '../shell/paths.ts';
import { ReleaseActions } from './ReleaseActions.tsx';
import { RestorePoints } from './RestorePoints.tsx';
import { isPending, nameOf, ProofTag, Standing, StateTag } from './wording.tsx';

const PAGE = 30;
const POLL_MS = 5000;
const TITLES_SHOWN = 4;

export function Releases() {
  const [site, setSite] = useQueryField('site');
  const sites = useApi('listSites', {}).data?.sites ?? [];
  const query = useInfiniteQuery({
    queryKey: keyOf('listReleases', { site, limit: PAGE }),
    queryFn: ({ pageParam: before, signal }) => call('listReleases', { site, before, limit: PAGE }, signal),
    initialPageParam: undefined as number | undefined,
    getNextPageParam: ({ releases }) => (releases.length === PAGE ? releases.at(-1)?.id : undefined),
    select: ({ pages }) => pages.flatMap(({ releases }) => releases),
    refetchInterval: POLL_MS,
  });
  const filter = sites.length > 2 && (
    <NativeSelect
      aria-label="Site"
      data={[{ value: '', label: 'All sites' }, ...sites.map(({ name }) => name)]}
      value={site ?? ''}
      onChange={(event) => setSite(event.target.value)}
    />
  );
  const written = sites.filter(({ name, mode }) => mode !== 'push_only' && (site ?? name) === name);
  return (
    <Page
      title="Releases"
      lead="Who shipped what, how its pages turned out, and what still waits."
      actions={filter}
      width={900}
    >
      <Loaded query={query} what="the releases" quiet>
        {(releases) =>
          releases.length === 0 ? (
            <Empty
              title="No releases yet"
              action={
                <Action needs="viewer" to="/">
                  See what differs
                </Action>
              }
            >
              Each deploy is listed here, as is each page that an editor sends from WordPress.
            </Empty>
          ) : (
            releases
              .toSorted((a, b) => Number(isPending(b)) - Number(isPending(a)))
              .map((release) => <ReleaseCard key={release.id} release={release} />)
          )
        }
      </Loaded>
      {query.hasNextPage && (
        <Button variant="subtle" loading={query.isFetchingNextPage} onClick={() => query.fetchNextPage()}>
          Show older
        </Button>
      )}
      {written.map(({ name }) => (
        <RestorePoints key={name} site={name} />
      ))}
    </Page>
  );
}

function ReleaseCard({ release }: { release: Release }) {
  const { id, items } = release;
  const titles = items.slice(0, TITLES_SHOWN).map(({ title }) => title);
  return (
    <Stack
      component="section"
      aria-label={nameOf(release)}
      className="sheet"
      p="md"
      gap={6}
      style={{ overflowWrap: 'anywhere' }}
    >
      <Group gap="xs">
        <Title order={2} size="h3">
          <Anchor inherit component={Link} to={paths.release(id)}>
            {nameOf(release)}
          </Anchor>
        </Title>
        <StateTag release={release} />
        <ProofTag release={release} />
      </Group>
      <Text size="sm" c="dimmed">
        <Standing release={release} />
      </Text>
      {items.length > 0 && (
        <Text size="sm">
          {counted(items.length, 'change')}: {titles.join(', ')}
          {items.length > titles.length && ' and more'}
        </Text>
      )}
      <ReleaseActions release={release} />
    </Stack>
  );
}
