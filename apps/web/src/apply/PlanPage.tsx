import { Button, Checkbox, Group, Stack } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link, useLocation, useNavigate, useParams } from 'react-router';
import { ApiError } from '../api/client.ts';
import { follow, start } from '../api/operations.ts';
import type { ApplyResult } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { ConfirmButton } from '../parts/ConfirmButton.tsx';
import { Empty } from '../parts/Empty.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Problem } from '../parts/Notice.tsx';
import { Page } from '../parts/Page.tsx';
import { counted } from '../parts/wording.ts';
import { paths, useQueryField } from '../shell/paths.ts';
import { Outcome } from './Outcome.tsx';

type Kind = 'apply' | 'rollback';

interface PlanOptions {
  site: string;
  force: boolean;
  prune: boolean;
  only: string[] | undefined;
  /** The restore point of a rollback. Without it, the last. */
  to: string | undefined;
}

const begin = (kind: Kind, { prune, only, to, ...common }: PlanOptions, run: { dryRun: true } | { planId: string }) =>
  kind === 'apply'
    ? start('apply', { ...common, prune, only, ...run })
    : start('rollback', { ...common, to, dryRun: 'dryRun' in run });

/** Null where there is no apply to roll back. */
async function planFor(kind: Kind, options: PlanOptions): Promise<ApplyResult | null> {
  const { error, result } = await follow(await begin(kind, options, { dryRun: true }));
  if (error?.code === 'apply_blocked' || error?.code === 'items_failed') return error.details as ApplyResult;
  if (error?.code === 'no_restore_point') return null;
  if (error) throw new ApiError(error);
  return result as ApplyResult;
}

export function PlanPage({ kind }: { kind: Kind }) {
  const { site = '' } = useParams();
  // A choice of thousands of items does not fit an address. The entry in the browser's history survives a reload.
  const only: string[] | undefined = useLocation().state?.only;
  const [flags, setFlags] = useState({ force: false, prune: false });
  const [to] = useQueryField('to');
  const options = { site, only, to, ...flags };
  const query = useQuery({
    queryKey: ['plan', kind, options],
    queryFn: () => planFor(kind, options),
    gcTime: 0,
    staleTime: Number.POSITIVE_INFINITY,
  });
  const flag = (name: keyof typeof flags, label: string, description: string) => (
    <Checkbox
      label={label}
      description={description}
      checked={flags[name]}
      onChange={() => setFlags({ ...flags, [name]: !flags[name] })}
    />
  );
  const isApply = kind === 'apply';
  return (
    <Page
      title={isApply ? `Apply to ${site}` : `Roll back ${site}`}
      lead={`This is the plan. Nothing is written until you confirm it. ${
        isApply
          ? 'An apply can be rolled back.'
          : `It undoes ${to ? 'all that Galley has written since then' : 'what Galley wrote last'}, which can be shipped again later.`
      }`}
      width={900}
    >
      <Loaded query={query} what="the plan">
        {(plan) =>
          plan ? (
            <Outcome result={plan} />
          ) : (
            <Empty title="Nothing to roll back">No apply to {site} is on record here.</Empty>
          )
        }
      </Loaded>
      {query.data !== null && (
        <Stack gap="sm">
          {(flags.force || Boolean(query.data?.blocked.length)) &&
            flag(
              'force',
              'Go ahead all the same',
              'Overwrites the site’s own edits to these items, and allows the removals.',
            )}
          {isApply &&
            !only &&
            flag('prune', 'Also remove what exists only on the site', 'Pages and posts go to the trash.')}
        </Stack>
      )}
      {query.data && <Decision kind={kind} options={options} plan={query.data} />}
    </Page>
  );
}

function Decision({
  kind,
  options,
  plan: { planId, changes, blocked },
}: {
  kind: Kind;
  options: PlanOptions;
  plan: ApplyResult;
}) {
  const navigate = useNavigate();
  const { site, force, to } = options;
  const run = useMutation({
    mutationFn: () => begin(kind, options, { planId }),
    onSuccess: ({ id }) => navigate(paths.operation(id), { replace: true }),
  });
  const removals = changes.filter(({ change }) => change === 'removed').length;
  const label = `${kind === 'apply' ? 'Apply' : 'Roll back'} ${counted(changes.length, 'change')}`;
  const unless =
    (blocked.length > 0 && 'Deal with the obstacles first, or choose to go ahead all the same.') ||
    (changes.length === 0 && kind === 'apply' && 'The plan has nothing to write.');
  const losses = [
    kind === 'rollback' && `${site} returns to how it was before ${to ? 'then' : 'its last apply'}.`,
    removals > 0 && `${counted(removals, 'item')} will be removed from ${site}.`,
    force && `Edits that people made on ${site} may be overwritten.`,
  ].filter(Boolean);
  return (
    <>
      <Problem error={run.error} />
      <Group justify="flex-end" gap="xs">
        <Button variant="default" component={Link} to={to ? '/releases' : paths.site(site, 'unapplied')}>
          Back to the {to ? 'releases' : 'changes'}
        </Button>
        {kind === 'apply' && blocked.some(({ code }) => code === 'both_changed') && (
          <Action to={paths.site(site, 'uncommitted')}>Merge the two by committing</Action>
        )}
        {losses.length > 0 ? (
          <ConfirmButton
            color="red"
            question={`${label}?`}
            consequence={losses.join(' ')}
            name={site}
            unless={unless}
            loading={run.isPending}
            onConfirm={run.mutate}
          >
            {label}
          </ConfirmButton>
        ) : (
          <Action unless={unless} loading={run.isPending} onClick={run.mutate}>
            {label}
          </Action>
        )}
      </Group>
    </>
  );
}
