import type { InputOf } from '@galley/sync';
import { Checkbox, Group, NativeSelect, PasswordInput, SimpleGrid, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { call } from '../api/client.ts';
import { refresh, useApi } from '../api/queries.ts';
import type { Place } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { Form } from '../parts/Form.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Notice, Problem } from '../parts/Notice.tsx';
import { Warnings } from '../parts/Warnings.tsx';
import { CADENCE_HELP } from './cadence.ts';

type Settings = InputOf<'setRemote'>;

const HOSTS = [
  { value: '', label: 'Recognise it from the address' },
  { value: 'github', label: 'GitHub' },
  { value: 'gitlab', label: 'GitLab' },
  { value: 'git', label: 'Another Git server' },
];

const STATES = {
  ready: 'The remote can be read and written.',
  empty: 'The remote can be read and written. It is empty, and the first push fills it.',
  missing_branch: 'The remote can be read and written. It lacks this branch, which the first push creates.',
};

interface Props {
  place: Place;
  onReady?(): void;
  /** More buttons. */
  children?: ReactNode;
}

export function RemoteForm({ place, onReady, children }: Props) {
  const save = useMutation({
    mutationFn: (settings: Settings) => call('setRemote', settings).then(() => call('testRemote', place)),
    onSuccess: () => onReady?.(),
    onSettled: () => refresh(),
  });
  return (
    <Loaded query={useApi('getRemote', { repo: place.repo })} what="the remote">
      {({ remote }) => (
        <Form
          onSubmit={({ text, isOn }) => {
            const url = text('url') ?? '';
            // What was worked out for the old address must not follow to a new one.
            const chosen = (field: 'provider' | 'apiUrl') =>
              url !== remote?.url && text(field) === remote?.[field] ? undefined : text(field);
            save.mutate({
              repo: place.repo,
              url,
              token: text('token'),
              username: text('username'),
              provider: chosen('provider') as Settings['provider'],
              apiUrl: chosen('apiUrl') ?? null,
              checkEvery: text('checkEvery') ?? null,
              allowHttp: isOn('allowHttp'),
            });
          }}
        >
          <TextInput
            name="url"
            label="Repository address"
            placeholder="https://github.com/example/content"
            required
            withAsterisk={false}
            defaultValue={remote?.url}
          />
          <PasswordInput
            name="token"
            label="Access token"
            description="It has to read and write the repository’s contents."
            placeholder={remote?.hasToken ? 'Unchanged' : undefined}
            autoComplete="new-password"
          />
          <details>
            <summary className="caption">Host and schedule</summary>
            <SimpleGrid cols={2} mt="xs">
              <NativeSelect name="provider" label="Host" data={HOSTS} defaultValue={remote?.provider} />
              <TextInput
                name="apiUrl"
                label="API address"
                placeholder="The host’s usual one"
                defaultValue={remote?.apiUrl ?? ''}
              />
              <TextInput
                name="checkEvery"
                label="Look for new commits every"
                description={CADENCE_HELP}
                defaultValue={remote ? (remote.checkEvery ?? '') : '5m'}
              />
              <TextInput
                name="username"
                label="User name"
                description="Only for a server that checks it."
                defaultValue={remote?.username}
              />
            </SimpleGrid>
            <Checkbox mt="sm" name="allowHttp" label="Allow plain HTTP to another machine" />
          </details>
          <Problem error={save.error} />
          {save.data && <Notice tone="added">{STATES[save.data.state]}</Notice>}
          <Warnings warnings={save.data?.warnings ?? []} />
          <Group justify="flex-end" gap="xs">
            {children}
            <Action needs="admin" type="submit" loading={save.isPending}>
              Save and test
            </Action>
          </Group>
        </Form>
      )}
    </Loaded>
  );
}
