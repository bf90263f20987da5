import type { Warning } from '@galley/sync';
import { Button, Text } from '@mantine/core';
import { Link, useLocation, useParams } from 'react-router';
import { useApi } from '../api/queries.ts';
import type { Release } from '../api/types.ts';
import { useLinks } from '../apply/links.ts';
import { Loaded } from '../parts/Loaded.tsx';
import { Notice, Problem } from '../parts/Notice.tsx';
import { Page, Section } from '../parts/Page.tsx';
import { ChangeTag } from '../parts/Tag.tsx';
import { Warnings } from '../parts/Warnings.tsx';
import { counted } from '../parts/wording.ts';
import { paths } from '../shell/paths.ts';
import { PageLinks, Proof } from './Proof.tsx';
import { ReleaseActions } from './ReleaseActions.tsx';
import { isPending, nameOf, Standing, StateTag } from './wording.tsx';

const POLL_MS = 3000;
const ITEMS_SHOWN = 200;

export function ReleasePage() {
  const id = Number(useParams().id);
  const warnings: Warning[] = useLocation().state?.warnings ?? [];
  const query = useApi(
    'getRelease',
    { id },
    {
      // One that has just shipped may still be getting its proof.
      refetchInterval: ({ state: { data } }) =>
        data && (isPending(data) || (data.state === 'deployed' && !data.proof)) ? POLL_MS : false,
    },
  );
  const release = query.data;
  const lead = release && (
    <>
      <StateTag release={release} /> <Standing release={release} />
    </>
  );
  const back = release && (
    <Button variant="default" component={Link} to={paths.deploy(release)}>
      See what differs now
    </Button>
  );
  return (
    <Page title={release ? nameOf(release) : 'Release'} lead={lead} actions={back} width={900}>
      <Loaded query={query} what="the release" quiet>
        {(release) => (
          <>
            <Stop release={release} />
            {release.proof && <Proof release={release} proof={release.proof} />}
            <ReleaseActions release={release} />
            <Items release={release} />
            <Warnings warnings={warnings} sites={[release.from, release.to]} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

/** Why it did not ship, or is not there any more. */
function Stop({ release: { state, error, from, to } }: { release: Release }) {
  if (state === 'cancelled') return <Notice tone="plain">{error?.message}</Notice>;
  if (state === 'waiting' && error?.code === 'conflicts')
    return (
      <Notice title={`${from} and ${to} changed the same thing.`}>
        Nothing ships until somebody chooses which version stands.
      </Notice>
    );
  return (
    <>
      <Problem error={error} />
      {state === 'rolled_back' && (
        <Notice title={`${to} is back as it was before this release.`}>
          The work is still on {from}, and goes with the next deploy.
        </Notice>
      )}
    </>
  );
}

function Items({ release: { items, from, to, state } }: { release: Release }) {
  const shown = items.slice(0, ITEMS_SHOWN);
  const [onSource, onTarget] = [useLinks(from, shown), useLinks(to, shown)];
  if (items.length === 0) return null;
  return (
    <Section title={state === 'deployed' ? 'What shipped' : 'What it holds'} lead={counted(items.length, 'change')}>
      {shown.map(({ path, title, change }) => (
        <div key={path} className="item-line">
          <span>
            <ChangeTag change={change} /> {title}
          </span>
          <PageLinks
            title={title}
            urls={{ [from]: onSource.links.get(path)?.view, [to]: onTarget.links.get(path)?.view }}
          />
        </div>
      ))}
      {items.length > shown.length && <Text size="sm">And {items.length - shown.length} more.</Text>}
    </Section>
  );
}
