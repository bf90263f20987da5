import { Anchor, Button, Group, Stack, Text, Title } from '@mantine/core';
import { Plus, RefreshCw } from 'lucide-react';
import { Link, Navigate } from 'react-router';
import { useApi } from '../api/queries.ts';
import type { Site, Summary } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { Empty } from '../parts/Empty.tsx';
import { Loaded, Loading } from '../parts/Loaded.tsx';
import { Problem } from '../parts/Notice.tsx';
import { Page } from '../parts/Page.tsx';
import { Tag } from '../parts/Tag.tsx';
import { Time } from '../parts/Time.tsx';
import { capitalized } from '../parts/wording.ts';
import { useMissingRole } from '../session/session.ts';
import { paths } from '../shell/paths.ts';
import { Flow } from './Flow.tsx';
import { Glossary } from './Glossary.tsx';
import { nextStep } from './next-step.ts';
import { RemoteAction } from './RemoteAction.tsx';
import { RewriteDecision, useRewrite } from './Rewrite.tsx';
import { useSiteSummary } from './site-summary.ts';

export function Overview() {
  const cannotAdd = useMissingRole('admin');
  const query = useApi('listSites', {});
  const add = (
    <Action needs="admin" variant="default" to="/setup" leftSection={<Plus size={16} />}>
      Add a site
    </Action>
  );
  return (
    <Page title="Overview" lead="Where each site stands, and what to do next." actions={add} width={1100}>
      <Loaded query={query} what="the sites">
        {({ sites }) => {
          if (sites.length > 0) return sites.map((site) => <SiteCard key={site.name} site={site} />);
          // The empty list may be from before the first site was added.
          if (query.isFetching) return <Loading>Loading the sites…</Loading>;
          if (!cannotAdd && !query.error) return <Navigate to="/setup" replace />;
          return <Empty title="No site is connected yet">An administrator can add one.</Empty>;
        }}
      </Loaded>
      <Glossary />
    </Page>
  );
}

function SiteCard({ site }: { site: Site }) {
  const { summary, check, isChecking, error } = useSiteSummary(site.name);
  const rewrite = useRewrite(site);
  const checkedAt = summary.data?.checkedAt;
  return (
    <Stack component="section" aria-label={site.name} aria-busy={isChecking} className="sheet" p="lg">
      <Group justify="space-between">
        <Group gap="sm">
          <Title order={2}>
            <Anchor inherit c="inherit" component={Link} to={paths.site(site.name)}>
              {site.name}
            </Anchor>
          </Title>
          {site.mode !== 'both' && <Tag>{site.mode === 'push_only' ? 'Only sends' : 'Only receives'}</Tag>}
        </Group>
        <Group gap="xs">
          {checkedAt && (
            <Text size="xs" c="dimmed">
              Checked <Time at={checkedAt} />
            </Text>
          )}
          <Button
            size="xs"
            variant="default"
            leftSection={<RefreshCw size={13} />}
            loading={isChecking}
            onClick={check}
          >
            Check now
          </Button>
        </Group>
      </Group>
      <Problem error={error} />
      <Loaded query={summary} what="its summary">
        {(now) =>
          now.checkedAt ? (
            <>
              <Flow site={site} now={now} />
              {rewrite && !now.merging && <RewriteDecision place={site} rewrite={rewrite} />}
              {!error && (!rewrite || rewrite.deleted || now.merging) && <NextStep site={site} now={now} />}
            </>
          ) : (
            !error && <Loading>Comparing the site with its branch…</Loading>
          )
        }
      </Loaded>
    </Stack>
  );
}

function NextStep({ site, now }: { site: Site; now: Summary }) {
  const { step, why = 'There is nothing to do.' } = nextStep(site, now) ?? {};
  return (
    <Group justify="space-between" wrap="nowrap" mih={36}>
      <Text size="sm">{why}</Text>
      <div style={{ flex: 'none' }}>
        {step === undefined && <Tag tone="added">Up to date</Tag>}
        {step === 'resolve' && <Action to={paths.conflicts(site)}>Resolve conflicts</Action>}
        {step === 'commit' && <Action to={paths.site(site.name, 'uncommitted')}>Review and commit</Action>}
        {step === 'apply' && <Action to={paths.site(site.name, 'unapplied')}>Review and apply</Action>}
        {(step === 'fetch' || step === 'pull' || step === 'push') && (
          <RemoteAction key={step} step={step} place={site}>
            {capitalized(step)}
          </RemoteAction>
        )}
      </div>
    </Group>
  );
}
