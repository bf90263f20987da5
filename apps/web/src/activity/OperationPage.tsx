import type { ItemChange, Operation, Warning } from '@galley/sync';
import { Box, Button, Code } from '@mantine/core';
import { useEffect } from 'react';
import { Link, useParams } from 'react-router';
import { follow } from '../api/operations.ts';
import { keyOf, queryClient, refresh, useApi } from '../api/queries.ts';
import type { ApplyResult } from '../api/types.ts';
import { ItemTable } from '../apply/ItemTable.tsx';
import { Outcome } from '../apply/Outcome.tsx';
import { Action } from '../parts/Action.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Problem } from '../parts/Notice.tsx';
import { Page } from '../parts/Page.tsx';
import { Running } from '../parts/Running.tsx';
import { StepButtons } from '../parts/StepButtons.tsx';
import { Time } from '../parts/Time.tsx';
import { Warnings } from '../parts/Warnings.tsx';
import { paths } from '../shell/paths.ts';
import { ImportReport } from '../transfer/ImportReport.tsx';
import type { ImportResult } from '../transfer/import-draft.ts';
import { describe, StateTag } from './wording.tsx';

function useFollowed(id: number) {
  const query = useApi('getOperation', { id });
  const isRunning = query.data !== undefined && !query.data.finishedAt && !query.error;
  useEffect(() => {
    const key = keyOf('getOperation', { id });
    const known = queryClient.getQueryData<Operation>(key);
    if (!isRunning || !known) return;
    const left = new AbortController();
    // Asking again shows the result, or the reason why it cannot be had.
    const ask = () => left.signal.aborted || refresh();
    follow(known, (operation) => queryClient.setQueryData(key, operation), left.signal).then(ask, ask);
    return () => left.abort();
  }, [id, isRunning]);
  return query;
}

export function OperationPage() {
  const id = Number(useParams().id);
  const query = useFollowed(id);
  const operation = query.data;
  const lead = operation && (
    <>
      <StateTag state={operation.state} /> Started by {operation.actor}, <Time at={operation.createdAt} />
    </>
  );
  return (
    <Page
      title={operation ? describe(operation) : 'Operation'}
      lead={lead}
      actions={operation?.finishedAt && <Sequels operation={operation} />}
      width={900}
    >
      <Loaded query={query} what="the operation">
        {(operation) =>
          operation.finishedAt ? (
            <Report operation={operation} />
          ) : (
            <Box className="sheet" p="lg">
              <Running operation={operation} />
            </Box>
          )
        }
      </Loaded>
    </Page>
  );
}

function Sequels({ operation: { type, site, repo, state, input, result, error } }: { operation: Operation }) {
  const isApply = site !== null && type === 'apply' && !input.dryRun;
  const branch = String(input.branch ?? 'main');
  const sites = useApi('listSites', {}).data?.sites ?? [];
  const isImported = type === 'import' && Boolean((result as ImportResult | null)?.commit);
  const receivers = sites.filter(
    (one) => isImported && one.repo === repo && one.branch === branch && one.mode !== 'push_only',
  );
  const release = (result as { release?: { id: number } | null } | null)?.release;
  const wrote =
    isApply && (Boolean((result as ApplyResult | null)?.restorePoint) || state === 'cancelled' || state === 'failed');
  return (
    <>
      {release && (
        <Action needs="viewer" to={paths.release(release.id)}>
          See the release
        </Action>
      )}
      {error?.code === 'conflicts' && <Action to={paths.conflicts({ repo, branch })}>See the conflicts</Action>}
      {isApply && error && <Action to={paths.site(site, 'unapplied')}>Review what is left</Action>}
      {receivers.map(({ name }) => (
        <Action key={name} to={paths.site(name, 'unapplied')}>
          Review for {name}
        </Action>
      ))}
      {wrote && (
        <Action variant="default" to={paths.rollback(site)}>
          Roll back
        </Action>
      )}
      <Button variant="default" component={Link} to={paths.overview}>
        Go to the overview
      </Button>
    </>
  );
}

function Report({ operation }: { operation: Operation }) {
  const { id, type, site, input, result, error } = operation;
  if (type === 'import' && result) return <ImportReport operation={id} result={result as ImportResult} />;
  const outcome = (result ?? error?.details ?? {}) as { planId?: string; changes?: ItemChange[]; warnings?: Warning[] };
  const isApply = outcome.planId !== undefined && outcome.changes !== undefined;
  return (
    <>
      {isApply ? (
        <>
          <Outcome result={outcome as ApplyResult} />
          <StepButtons steps={error?.steps} />
        </>
      ) : (
        <>
          <Problem error={error} />
          <Warnings warnings={outcome.warnings ?? []} />
          {Boolean(outcome.changes?.length) && (
            <ItemTable changes={outcome.changes ?? []} tense="done" site={site ?? undefined} />
          )}
        </>
      )}
      <details open={!outcome.changes && !error}>
        <summary className="caption">The full record</summary>
        <Code block mt="xs" style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
          {JSON.stringify({ input, result, error }, null, 2)}
        </Code>
      </details>
    </>
  );
}
