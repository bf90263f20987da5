import { Anchor, Button, Tabs, Text } from '@mantine/core';
import { RefreshCw } from 'lucide-react';
import { useState } from 'react';
import { Link, useParams, useSearchParams } from 'react-router';
import { refresh, useApi } from '../api/queries.ts';
import type { Site, Summary } from '../api/types.ts';
import { useSiteSummary } from '../overview/site-summary.ts';
import { Action } from '../parts/Action.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Notice } from '../parts/Notice.tsx';
import { Page } from '../parts/Page.tsx';
import { Tag } from '../parts/Tag.tsx';
import { paths, placeName } from '../shell/paths.ts';
import { Changes } from './Changes.tsx';
import { isView, VIEWS, type View } from './views.ts';

export function SitePage() {
  const { site: name = '' } = useParams();
  const query = useApi('getSite', { site: name });
  const { summary, check, isChecking } = useSiteSummary(name);
  const site = query.data;
  const actions = site && (
    <>
      <Button
        variant="default"
        leftSection={<RefreshCw size={15} />}
        loading={isChecking}
        onClick={() => {
          check();
          refresh('listChanges');
        }}
      >
        Check now
      </Button>
      <Action
        variant="default"
        to={paths.rollback(name)}
        unless={site.mode === 'push_only' && 'Nothing is ever applied to this site.'}
      >
        Roll back
      </Action>
      <Button variant="default" component={Link} to={paths.siteSettings(name)}>
        Site settings
      </Button>
    </>
  );
  return (
    <Page title={name} lead={site && `${site.url} follows the branch ${placeName(site)}`} actions={actions}>
      <Loaded query={query} what="the site">
        {(site) => (
          <Loaded query={summary} what="its summary">
            {(now) => <Arrows key={name} site={site} now={now} onOutdated={check} />}
          </Loaded>
        )}
      </Loaded>
    </Page>
  );
}

function Arrows({ site, now, onOutdated }: { site: Site; now: Summary; onOutdated(): void }) {
  const [query, setQuery] = useSearchParams();
  const offered = (Object.keys(VIEWS) as View[]).slice(0, now.hasRemote ? 4 : 2);
  const [busiest] = useState(() => offered.find((name) => now[VIEWS[name].count]) ?? 'uncommitted');
  const view = offered.find((name) => name === query.get('view')) ?? busiest;
  return (
    <>
      {now.merging && (
        <Notice>
          A merge on {site.branch} is waiting.{' '}
          <Anchor inherit underline="always" component={Link} to={paths.conflicts(site)}>
            Resolve its conflicts
          </Anchor>
        </Notice>
      )}
      <Tabs value={view} onChange={(name) => isView(name) && setQuery({ view: name })}>
        <Tabs.List>
          {offered.map((name) => {
            const count = now[VIEWS[name].count];
            return (
              <Tabs.Tab
                key={name}
                value={name}
                rightSection={count ? <Tag tone="accent">{count.toLocaleString('en')}</Tag> : null}
              >
                To {VIEWS[name].step}
              </Tabs.Tab>
            );
          })}
        </Tabs.List>
        {offered.map((name) => (
          <Tabs.Panel key={name} value={name}>
            <Text size="sm" c="dimmed" my="sm">
              {VIEWS[name].lead}
            </Text>
            {name === view && <Changes site={site} view={view} now={now} onOutdated={onOutdated} />}
          </Tabs.Panel>
        ))}
      </Tabs>
    </>
  );
}
