import { Notifications } from '@mantine/notifications';
import { createBrowserRouter, Navigate, Outlet } from 'react-router';
import { Activity } from '../activity/Activity.tsx';
import { OperationPage } from '../activity/OperationPage.tsx';
import { PlanPage } from '../apply/PlanPage.tsx';
import { SitePage } from '../changes/SitePage.tsx';
import { Conflicts } from '../conflicts/Conflicts.tsx';
import { Deploy } from '../deploy/Deploy.tsx';
import { History } from '../history/History.tsx';
import { Overview } from '../overview/Overview.tsx';
import { ReleasePage } from '../releases/ReleasePage.tsx';
import { Releases } from '../releases/Releases.tsx';
import { SignedIn, SignIn } from '../session/SignIn.tsx';
import { Discovery } from '../settings/Discovery.tsx';
import { Health } from '../settings/Health.tsx';
import { RemoteSettings } from '../settings/RemoteSettings.tsx';
import { Resets } from '../settings/Resets.tsx';
import { ServiceSettings } from '../settings/ServiceSettings.tsx';
import { Schedules, Settings, SiteList } from '../settings/Settings.tsx';
import { SiteSettings } from '../settings/SiteSettings.tsx';
import { Tokens } from '../settings/Tokens.tsx';
import { ConnectSite } from '../setup/ConnectSite.tsx';
import { ChooseDomains, ChooseRemote, FirstCommit } from '../setup/LaterSteps.tsx';
import { Export } from '../transfer/Export.tsx';
import { Import } from '../transfer/Import.tsx';
import { ErrorPage } from './ErrorPage.tsx';
import { Shell } from './Shell.tsx';

const settings = [
  { index: true, element: <Navigate to="sites" replace /> },
  { path: 'sites', element: <SiteList /> },
  { path: 'remote', element: <RemoteSettings /> },
  { path: 'schedules', element: <Schedules /> },
  { path: 'tokens', element: <Tokens /> },
  {
    path: 'service',
    element: (
      <>
        <ServiceSettings />
        <Health />
      </>
    ),
  },
  { path: 'resets', element: <Resets /> },
];

const views = [
  { index: true, element: <Deploy /> },
  { path: 'releases', element: <Releases /> },
  { path: 'releases/:id', element: <ReleasePage /> },
  { path: 'overview', element: <Overview /> },
  { path: 'setup', element: <ConnectSite /> },
  { path: 'setup/:site/domains', element: <ChooseDomains /> },
  { path: 'setup/:site/remote', element: <ChooseRemote /> },
  { path: 'setup/:site/commit', element: <FirstCommit /> },
  { path: 'sites/:site', element: <SitePage /> },
  { path: 'sites/:site/apply', element: <PlanPage key="apply" kind="apply" /> },
  { path: 'sites/:site/rollback', element: <PlanPage key="rollback" kind="rollback" /> },
  { path: 'sites/:site/settings', element: <SiteSettings /> },
  { path: 'sites/:site/discover', element: <Discovery /> },
  { path: 'conflicts', element: <Conflicts /> },
  { path: 'history', element: <History /> },
  { path: 'import/:step?', element: <Import /> },
  { path: 'export', element: <Export /> },
  { path: 'activity', element: <Activity /> },
  { path: 'activity/:id', element: <OperationPage /> },
  { path: 'settings', element: <Settings />, children: settings },
  { path: '*', element: <ErrorPage /> },
];

const screens = [
  { path: '/sign-in', element: <SignIn />, errorElement: <ErrorPage /> },
  {
    element: (
      <SignedIn>
        <Shell />
      </SignedIn>
    ),
    errorElement: <ErrorPage />,
    children: [{ errorElement: <ErrorPage />, children: views }],
  },
];

// Notifications are inside the router, since they hold links.
const frame = (
  <>
    <Notifications position="bottom-right" />
    <Outlet />
  </>
);

export const router = createBrowserRouter([{ element: frame, children: screens }]);
