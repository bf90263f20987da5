import { Anchor, Button, Group, NavLink, Stack, Text } from '@mantine/core';
import { Link, Outlet, NavLink as RouteLink, useLocation } from 'react-router';
import { useApi } from '../api/queries.ts';
import { Action } from '../parts/Action.tsx';
import { Empty } from '../parts/Empty.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Page, Section } from '../parts/Page.tsx';
import { PlacePicker } from '../parts/PlacePicker.tsx';
import { capitalized } from '../parts/wording.ts';
import { paths } from '../shell/paths.ts';
import { Automation } from './Automation.tsx';

const PARTS = ['sites', 'remote', 'schedules', 'tokens', 'service', 'resets'];

export function Settings() {
  const { pathname, search } = useLocation();
  return (
    <Page title="Settings" width={980} actions={/(remote|resets)$/.test(pathname) && <PlacePicker />}>
      <Group align="flex-start" wrap="nowrap">
        <nav aria-label="Settings" style={{ flex: '0 0 150px' }}>
          {PARTS.map((part) => (
            <NavLink
              key={part}
              component={RouteLink}
              to={{ pathname: part, search }}
              label={capitalized(part)}
              bdrs="md"
            />
          ))}
        </nav>
        <Stack flex={1} miw={0} key={search}>
          <Outlet />
        </Stack>
      </Group>
    </Page>
  );
}

export function SiteList() {
  return (
    <Section title="Sites" lead="Each has its own connection, branch and choice of content.">
      <Loaded query={useApi('listSites', {})} what="the sites">
        {({ sites }) =>
          sites.map(({ name, url }) => (
            <Group key={name} justify="space-between" wrap="nowrap">
              <Text size="sm" truncate>
                <Anchor inherit fw={600} component={Link} to={paths.site(name)}>
                  {name}
                </Anchor>{' '}
                {url}
              </Text>
              <Button
                flex="none"
                size="xs"
                variant="default"
                component={Link}
                to={paths.siteSettings(name)}
                aria-label={`Settings of ${name}`}
              >
                Settings
              </Button>
            </Group>
          ))
        }
      </Loaded>
      <Action needs="admin" to="/setup" w="fit-content">
        Add a site
      </Action>
    </Section>
  );
}

export function Schedules() {
  return (
    <Loaded query={useApi('listSites', {})} what="the sites">
      {({ sites }) =>
        sites.length > 0 ? (
          sites.map(({ name }) => <Automation key={name} site={name} />)
        ) : (
          <Empty title="No site is connected yet">Schedules belong to a site.</Empty>
        )
      }
    </Loaded>
  );
}
