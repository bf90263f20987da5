import { Anchor } from '@mantine/core';
import { Cloud, GitBranch, Globe } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useApi } from '../api/queries.ts';
import type { Site, Summary } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { paths, placeName } from '../shell/paths.ts';
import { obstacles } from './next-step.ts';
import { RemoteAction } from './RemoteAction.tsx';
import './flow.css';

const withoutScheme = (url: string): string => url.replace(/^https?:\/\/|\.git$/g, '');

function Stop({ name, absent, children }: { name: string; absent?: boolean; children: [ReactNode, ...ReactNode[]] }) {
  const [icon, text, more] = children;
  return (
    <div className="flow-stop" data-absent={absent}>
      {icon}
      <b>{name}</b>
      {text}
      {more}
    </div>
  );
}

export function Flow({ site, now }: { site: Site; now: Summary }) {
  const remote = useApi('getRemote', { repo: site.repo }).data?.remote;
  const unless = obstacles(site, now);
  const arrow = (step: 'commit' | 'apply' | 'push' | 'pull', view: string, count: number) => (
    <div className="flow-arrow" data-way={step === 'apply' || step === 'pull' ? 'back' : 'on'} data-carries={count > 0}>
      <Action
        needs="viewer"
        size="compact-sm"
        radius="xl"
        miw={108}
        variant="light"
        to={paths.site(site.name, view)}
        unless={count === 0 && unless[step]}
      >
        {count.toLocaleString('en')} to {step}
      </Action>
    </div>
  );
  return (
    <div className="flow">
      <Stop name="WordPress">
        <Globe size={20} />
        <Anchor inherit href={site.url} target="_blank" rel="noreferrer">
          {withoutScheme(site.url)}
        </Anchor>
      </Stop>
      <div className="flow-arrows">
        {arrow('commit', 'uncommitted', now.uncommitted)}
        {arrow('apply', 'unapplied', now.unapplied)}
      </div>
      <Stop name="Local branch">
        <GitBranch size={20} />
        <Anchor inherit component={Link} to={paths.history(site)}>
          {placeName(site)}
        </Anchor>
      </Stop>
      <div className="flow-arrows">
        {arrow('push', 'unpushed', now.ahead)}
        {arrow('pull', 'unmerged', now.behind)}
      </div>
      <Stop name="Remote" absent={!now.hasRemote}>
        <Cloud size={20} />
        <Anchor inherit component={Link} to={paths.remote(site)}>
          {remote ? withoutScheme(remote.url) : 'Connect one'}
        </Anchor>
        {now.hasRemote && (
          <RemoteAction
            step="fetch"
            place={site}
            mt={4}
            size="compact-xs"
            variant={now.remoteMoved ? 'filled' : 'default'}
          >
            {now.remoteMoved ? 'Fetch new commits' : 'Fetch'}
          </RemoteAction>
        )}
      </Stop>
    </div>
  );
}
