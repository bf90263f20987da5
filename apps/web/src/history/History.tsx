import { Button } from '@mantine/core';
import { useInfiniteQuery } from '@tanstack/react-query';
import type { CSSProperties } from 'react';
import { Link } from 'react-router';
import { call } from '../api/client.ts';
import { keyOf, useApi } from '../api/queries.ts';
import { RewriteDecision, useRewrite } from '../overview/Rewrite.tsx';
import { Squash } from '../overview/Squash.tsx';
import { Empty } from '../parts/Empty.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Page } from '../parts/Page.tsx';
import { PlacePicker } from '../parts/PlacePicker.tsx';
import { paths, usePlace, useQueryField } from '../shell/paths.ts';
import { CommitGraph } from './CommitGraph.tsx';
import { CommitView } from './CommitView.tsx';
import './history.css';

const PAGE = 50;

export function History() {
  const place = usePlace();
  const [path] = useQueryField('path');
  const [opened, open] = useQueryField('commit');
  const hasRemote = Boolean(useApi('getRemote', { repo: place.repo }).data?.remote);
  const query = useInfiniteQuery({
    queryKey: keyOf('log', { ...place, path }),
    queryFn: ({ pageParam: offset, signal }) => call('log', { ...place, path, offset, limit: PAGE }, signal),
    initialPageParam: 0,
    getNextPageParam: ({ more }, pages) => (more ? pages.length * PAGE : undefined),
    // A commit that arrives between two pages shifts the second by one.
    select: ({ pages }) => [
      ...new Map(pages.flatMap(({ commits }) => commits.map((one) => [one.id, one] as const))).values(),
    ],
  });
  const rewrite = useRewrite(place);
  const canFold = hasRemote && !rewrite && query.data?.some(({ where }) => where === 'local');
  const actions = path ? (
    <Button variant="default" component={Link} to={paths.history(place)}>
      Show all commits
    </Button>
  ) : (
    <>
      {canFold && <Squash place={place} variant="default" />}
      <PlacePicker />
    </>
  );
  return (
    <Page
      title="History"
      lead={path ? `The commits that changed ${path}.` : `Every commit on ${place.branch}, newest first.`}
      actions={actions}
    >
      {rewrite && <RewriteDecision place={place} rewrite={rewrite} />}
      <Loaded query={query} what="the history">
        {(commits) => {
          const commit = commits.find(({ id }) => id === opened) ?? commits[0];
          if (!commit) return <Empty title="No commits yet">A commit records a site’s edits here.</Empty>;
          return (
            <div className="split" style={{ '--list-width': '420px' } as CSSProperties}>
              <div className="sheet commits">
                <CommitGraph
                  commits={commits}
                  current={commit.id}
                  isPartial={Boolean(path)}
                  hasRemote={hasRemote}
                  onOpen={open}
                />
                {query.hasNextPage && (
                  <Button
                    fullWidth
                    variant="subtle"
                    loading={query.isFetchingNextPage}
                    onClick={() => query.fetchNextPage()}
                  >
                    Show older
                  </Button>
                )}
              </div>
              <CommitView key={`${commit.id} ${path}`} commit={commit} place={place} path={path} />
            </div>
          );
        }}
      </Loaded>
    </Page>
  );
}
