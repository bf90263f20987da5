import { useOperation } from '../api/operations.ts';
import { useApi } from '../api/queries.ts';
import { ConfirmButton } from '../parts/ConfirmButton.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Notice, Problem } from '../parts/Notice.tsx';
import { Section } from '../parts/Page.tsx';
import { counted } from '../parts/wording.ts';
import { usePlace } from '../shell/paths.ts';

export function Resets() {
  const place = usePlace();
  const { repo, branch } = place;
  const local = useOperation('reset', place);
  const remote = useOperation('resetRemote', place);
  const danger = { needs: 'admin', color: 'red', w: 'fit-content', name: repo } as const;
  return (
    <Loaded query={useApi('getRemote', { repo })} what="the repository">
      {({ remote: connected }) => (
        <>
          <Section
            title="Reset the local branch"
            lead={`${connected ? `Makes ${branch} the same as the remote at the last fetch.` : `Empties ${branch}.`} No site is touched, and the former state is kept as a backup.`}
          >
            <Problem error={local.error} />
            {local.data && (
              <Notice tone="accent" title={`The reset changed ${counted(local.data.changes.length, 'item')}.`}>
                {local.data.backup && `The former state is kept as ${local.data.backup}.`}
              </Notice>
            )}
            <ConfirmButton
              {...danger}
              question={`Reset ${branch}?`}
              consequence="Every commit that is not on the remote leaves the branch."
              loading={local.isPending}
              onConfirm={() => local.mutate({ ...place, confirm: repo })}
            >
              Reset the branch
            </ConfirmButton>
          </Section>
          <Section
            title="Clear the remote"
            lead={`Adds one commit to the remote’s ${branch} that removes Galley’s files. Its history stays.`}
          >
            <Problem error={remote.error} />
            {remote.data && (
              <Notice tone="accent">Removed {counted(remote.data.changes.length, 'item')} from the remote.</Notice>
            )}
            <ConfirmButton
              {...danger}
              question="Clear the remote?"
              consequence="Whoever pulls and applies it afterwards removes that content from their site."
              unless={!connected && 'No remote is connected.'}
              loading={remote.isPending}
              onConfirm={() => remote.mutate({ ...place, confirm: repo })}
            >
              Clear the remote
            </ConfirmButton>
          </Section>
        </>
      )}
    </Loaded>
  );
}
