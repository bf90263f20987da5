import { useApi, useApiMutation } from '../api/queries.ts';
import { ConfirmButton } from '../parts/ConfirmButton.tsx';
import { notifyFailure } from '../parts/notify.tsx';
import { Section } from '../parts/Page.tsx';
import { usePlace } from '../shell/paths.ts';
import { RemoteForm } from './RemoteForm.tsx';
import { Storage } from './Storage.tsx';

export function RemoteSettings() {
  const place = usePlace();
  const { repo } = place;
  const remote = useApi('getRemote', { repo }).data?.remote;
  const remove = useApiMutation('removeRemote');
  return (
    <>
      <Section title="Remote" lead={`The copy of the repository “${repo}” on GitHub, GitLab or another Git server.`}>
        <RemoteForm key={remove.submittedAt} place={place}>
          {remote && (
            <ConfirmButton
              needs="admin"
              variant="default"
              question="Disconnect the remote?"
              consequence="Galley forgets its address and token. Nothing changes on the remote or on the local branch."
              onConfirm={() => remove.mutate({ repo }, { onError: notifyFailure })}
            >
              Disconnect
            </ConfirmButton>
          )}
        </RemoteForm>
      </Section>
      <Storage place={place} />
    </>
  );
}
