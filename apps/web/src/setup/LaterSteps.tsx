import { Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link, useNavigate, useParams } from 'react-router';
import { useApi } from '../api/queries.ts';
import type { ChangeList, Site } from '../api/types.ts';
import { CommitForm } from '../changes/CommitForm.tsx';
import { RemoteAction } from '../overview/RemoteAction.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Notice } from '../parts/Notice.tsx';
import { Section } from '../parts/Page.tsx';
import { Tag } from '../parts/Tag.tsx';
import { Warnings } from '../parts/Warnings.tsx';
import { counted } from '../parts/wording.ts';
import { DomainPicker } from '../settings/DomainPicker.tsx';
import { RemoteForm } from '../settings/RemoteForm.tsx';
import { paths, placeOf } from '../shell/paths.ts';
import { Steps } from './Steps.tsx';

function WithSite({ children }: { children(site: Site): ReactNode }) {
  const { site = '' } = useParams();
  return (
    <Loaded query={useApi('getSite', { site })} what="the site">
      {children}
    </Loaded>
  );
}

export function ChooseDomains() {
  const { site = '' } = useParams();
  const navigate = useNavigate();
  return (
    <Steps at="Choose content">
      <Section
        title="What should Galley track?"
        lead="You can change this later. What is not ticked is never committed or written."
      >
        <DomainPicker site={site} submit="Continue" onDone={() => navigate(`/setup/${site}/remote`)} />
      </Section>
    </Steps>
  );
}

export function ChooseRemote() {
  const { site = '' } = useParams();
  const navigate = useNavigate();
  const next = `/setup/${site}/commit`;
  return (
    <Steps at="Remote">
      <Section
        title="Keep a copy on GitHub or GitLab"
        lead="This is optional. A remote backs up the history, and lets developers review changes."
      >
        <WithSite>
          {(site) => (
            <RemoteForm place={placeOf(site)} onReady={() => navigate(next)}>
              <Button variant="default" component={Link} to={next}>
                Skip this step
              </Button>
            </RemoteForm>
          )}
        </WithSite>
      </Section>
    </Steps>
  );
}

export function FirstCommit() {
  return (
    <Steps at="First commit">
      <Section
        title="Record the site as it is"
        lead="A commit is a point in the history that you can return to. It changes none of the site’s content."
      >
        <WithSite>{(site) => <FirstChanges site={site} />}</WithSite>
      </Section>
    </Steps>
  );
}

function countsOf({ items }: ChangeList): [label: string, count: number][] {
  const counts = new Map<string, number>();
  for (const { domainLabel } of items) counts.set(domainLabel, (counts.get(domainLabel) ?? 0) + 1);
  return [...counts];
}

function FirstChanges({ site }: { site: Site }) {
  const navigate = useNavigate();
  const query = useApi('listChanges', { site: site.name });
  const now = useApi('summary', { site: site.name }).data;
  const hasHistory = Boolean(useApi('log', { ...placeOf(site), limit: 1 }).data?.commits.length);
  return (
    <Loaded query={query} what="the site’s content">
      {(list) => (
        <>
          {Boolean(now?.remoteMoved || now?.behind) && (
            <Notice>
              The remote has a history already. Pull it first, so that this site is compared with it.
              <RemoteAction step="pull" place={site} display="block" mt="xs" size="xs" variant="default">
                Pull
              </RemoteAction>
            </Notice>
          )}
          {hasHistory && (
            <Notice tone="accent">
              {site.branch} has content already. To bring that content to this site instead, finish without a commit and
              apply.
            </Notice>
          )}
          <Text size="sm">The site has {counted(list.items.length, 'item')} to record.</Text>
          <Group gap={6}>
            {countsOf(list).map(([label, count]) => (
              <Tag key={label} tone="accent">
                {label} {count.toLocaleString('en')}
              </Tag>
            ))}
          </Group>
          <Warnings warnings={list.warnings} />
          <CommitForm
            site={site}
            count={list.items.length}
            message={`Add the content of ${site.name}`}
            unless={
              (site.mode === 'pull_only' && 'This site only receives changes.') ||
              (list.items.length === 0 && 'There is nothing to commit.')
            }
            onDone={() => navigate('/overview')}
          />
          <Button variant="subtle" component={Link} to={hasHistory ? paths.site(site.name, 'unapplied') : '/'}>
            Finish without a commit
          </Button>
        </>
      )}
    </Loaded>
  );
}
