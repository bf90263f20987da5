import { Anchor, Button } from '@mantine/core';
import { Link, Navigate, useSearchParams } from 'react-router';
import { useApi } from '../api/queries.ts';
import type { Site } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { Empty } from '../parts/Empty.tsx';
import { Loaded, Loading } from '../parts/Loaded.tsx';
import { Notice } from '../parts/Notice.tsx';
import { Page } from '../parts/Page.tsx';
import { isPending, nameOf, Standing, StateTag } from '../releases/wording.tsx';
import { useMissingRole } from '../session/session.ts';
import { paths } from '../shell/paths.ts';
import { Differences } from './Differences.tsx';
import { RoutePicker } from './RoutePicker.tsx';
import { chooseRoute, type Route, routesAmong } from './route.ts';
import './deploy.css';

export function Deploy() {
  const cannotAdd = useMissingRole('admin');
  const query = useApi('listSites', {});
  return (
    <Page title="Deploy" lead="See what differs, tick what should go, and ship it. Galley then checks the pages.">
      <Loaded query={query} what="the sites">
        {({ sites }) => {
          if (sites.length > 0) return <BetweenSites sites={sites} />;
          // The empty list may be from before the first site was added.
          if (query.isFetching) return <Loading>Loading the sites…</Loading>;
          if (!cannotAdd && !query.error) return <Navigate to="/setup" replace />;
          return <Empty title="No site is connected yet">An administrator can add one.</Empty>;
        }}
      </Loaded>
    </Page>
  );
}

function BetweenSites({ sites }: { sites: Site[] }) {
  const [query, setQuery] = useSearchParams();
  const routes = routesAmong(sites);
  const route = chooseRoute(routes, { from: query.get('from'), to: query.get('to') });
  if (!route) {
    const actions = (
      <>
        <Action needs="admin" to="/setup">
          Add a site
        </Action>
        <Button variant="default" component={Link} to={paths.overview}>
          Go to the overview
        </Button>
      </>
    );
    return (
      <Empty title="A deploy needs two sites" action={actions}>
        Connect the site where the work is done and the site that visitors see, both for the same project.
      </Empty>
    );
  }
  return (
    <>
      <RoutePicker routes={routes} route={route} onChange={(names) => setQuery(names)} />
      <PendingReleases route={route} />
      <Differences key={`${route.from.name} ${route.to.name}`} route={route} />
    </>
  );
}

function PendingReleases({ route: { to } }: { route: Route }) {
  const releases = useApi('listReleases', { site: to.name }, { refetchInterval: 15_000 }).data?.releases ?? [];
  return releases.filter(isPending).map((release) => (
    <Notice key={release.id} tone={release.state === 'scheduled' ? 'accent' : 'notice'}>
      <Anchor inherit fw={600} c="inherit" underline="always" component={Link} to={paths.release(release.id)}>
        {nameOf(release)}
      </Anchor>{' '}
      <StateTag release={release} /> <Standing release={release} />
    </Notice>
  ));
}
