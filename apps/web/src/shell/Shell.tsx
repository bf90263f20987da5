import { ActionIcon, Anchor, Button, Group, Menu, useComputedColorScheme, useMantineColorScheme } from '@mantine/core';
import { ChevronDown, Moon, Sun } from 'lucide-react';
import { Link, NavLink, Outlet } from 'react-router';
import { useApi } from '../api/queries.ts';
import { notifyFailure } from '../parts/notify.tsx';
import { Tag } from '../parts/Tag.tsx';
import { signOut, useSession } from '../session/session.ts';
import mark from './mark.svg';
import { paths, useHomePlace } from './paths.ts';
import './shell.css';

export function Brand() {
  return (
    <Link className="brand" to="/">
      <img src={mark} alt="" width={28} height={28} />
      Galley
    </Link>
  );
}

export function Shell() {
  const { name, role } = useSession();
  const { setColorScheme } = useMantineColorScheme({ keepTransitions: true });
  const other = useComputedColorScheme() === 'dark' ? 'light' : 'dark';
  const waiting = useApi('listConflicts', useHomePlace()).data?.unresolved ?? 0;
  const requests =
    useApi('listReleases', { state: 'requested' }, { refetchInterval: 30_000 }).data?.releases.length ?? 0;
  return (
    <>
      <header className="masthead">
        <Anchor className="skip" href="#main">
          Skip to the content
        </Anchor>
        <Brand />
        <nav aria-label="Main">
          <NavLink to="/" end>
            Deploy
          </NavLink>
          <NavLink to="/releases">Releases {requests > 0 && <Tag tone="notice">{requests}</Tag>}</NavLink>
          <NavLink to={paths.overview}>Overview</NavLink>
          <NavLink to="/conflicts">Conflicts {waiting > 0 && <Tag tone="notice">{waiting}</Tag>}</NavLink>
          <NavLink to="/history">History</NavLink>
          <NavLink to="/import">Import</NavLink>
          <NavLink to="/export">Export</NavLink>
          <NavLink to="/activity">Activity</NavLink>
          <NavLink to="/settings">Settings</NavLink>
        </nav>
        <Group gap={6}>
          <ActionIcon
            variant="default"
            size={30}
            aria-label={`Use the ${other} theme`}
            onClick={() => setColorScheme(other)}
          >
            {other === 'dark' ? <Moon size={16} /> : <Sun size={16} />}
          </ActionIcon>
          <Menu position="bottom-end">
            <Menu.Target>
              <Button variant="default" size="xs" maw={140} rightSection={<ChevronDown size={14} />}>
                {name}
              </Button>
            </Menu.Target>
            <Menu.Dropdown>
              <Menu.Label>Signed in as {role}</Menu.Label>
              <Menu.Item onClick={() => setColorScheme('auto')}>Follow the system’s theme</Menu.Item>
              <Menu.Item onClick={() => signOut().catch(notifyFailure)}>Sign out</Menu.Item>
            </Menu.Dropdown>
          </Menu>
        </Group>
      </header>
      <main id="main" tabIndex={-1}>
        <Outlet />
      </main>
    </>
  );
}
