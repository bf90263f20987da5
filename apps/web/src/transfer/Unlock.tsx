import { PasswordInput } from '@mantine/core';
import { useState } from 'react';
import { useApiMutation } from '../api/queries.ts';
import { Action } from '../parts/Action.tsx';
import { Form } from '../parts/Form.tsx';
import { Problem } from '../parts/Notice.tsx';
import { Section } from '../parts/Page.tsx';

export function Unlock({ id, name }: { id: string; name: string }) {
  const unlock = useApiMutation('unlockUpload');
  // A form's fields are trimmed, and a passphrase must not be.
  const [secret, setSecret] = useState('');
  return (
    <Section title={`${name} is encrypted`}>
      <Form onSubmit={() => unlock.mutate({ id, secret })}>
        <PasswordInput
          label="Passphrase"
          description="Or the secret key that it was encrypted to, which starts with AGE-SECRET-KEY."
          required
          withAsterisk={false}
          autoComplete="off"
          value={secret}
          onChange={({ target }) => setSecret(target.value)}
        />
        <Problem error={unlock.error} />
        <Action type="submit" ml="auto" loading={unlock.isPending}>
          Unlock
        </Action>
      </Form>
    </Section>
  );
}
