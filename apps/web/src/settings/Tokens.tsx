import { Group, NativeSelect, Table, Text, TextInput } from '@mantine/core';
import { useApi, useApiMutation } from '../api/queries.ts';
import type { Role } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { ConfirmButton } from '../parts/ConfirmButton.tsx';
import { Copyable } from '../parts/Copyable.tsx';
import { Empty } from '../parts/Empty.tsx';
import { Form } from '../parts/Form.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Notice, Problem } from '../parts/Notice.tsx';
import { Section } from '../parts/Page.tsx';
import { Time } from '../parts/Time.tsx';
import { useMissingRole } from '../session/session.ts';

const ROLES = [
  { value: 'viewer', label: 'Viewer: looks' },
  { value: 'editor', label: 'Editor: commits and applies' },
  { value: 'admin', label: 'Admin: also changes settings' },
];

export function Tokens() {
  const lacking = useMissingRole('admin');
  if (lacking) return <Empty title="Tokens are for administrators">{lacking}</Empty>;
  return (
    <>
      <TokenList />
      <NewToken />
    </>
  );
}

function TokenList() {
  const revoke = useApiMutation('revokeToken');
  return (
    <Section title="Tokens" lead="A token signs in one person or one program. Its name shows in the history.">
      <Problem error={revoke.error} />
      <Loaded query={useApi('listTokens', {})} what="the tokens">
        {({ tokens }) =>
          tokens.length === 0 ? (
            <Text size="sm">There is no token yet.</Text>
          ) : (
            <Table>
              <Table.Thead>
                <Table.Tr>
                  {['Name', 'Role', 'Last used', 'Access'].map((heading) => (
                    <Table.Th key={heading}>{heading}</Table.Th>
                  ))}
                </Table.Tr>
              </Table.Thead>
              <Table.Tbody>
                {tokens.map(({ id, name, role, lastUsedAt }) => (
                  <Table.Tr key={id}>
                    <Table.Td>{name}</Table.Td>
                    <Table.Td>{role}</Table.Td>
                    <Table.Td>{lastUsedAt ? <Time at={lastUsedAt} /> : 'never'}</Table.Td>
                    <Table.Td w={90}>
                      <ConfirmButton
                        size="xs"
                        variant="default"
                        question={`Revoke the token of ${name}?`}
                        consequence="Whoever uses it is signed out at once."
                        onConfirm={() => revoke.mutate({ id })}
                      >
                        Revoke
                      </ConfirmButton>
                    </Table.Td>
                  </Table.Tr>
                ))}
              </Table.Tbody>
            </Table>
          )
        }
      </Loaded>
    </Section>
  );
}

function NewToken() {
  const { mutate, data, error, isPending } = useApiMutation('createToken');
  return (
    <Section title="New token">
      <Form key={data?.id} onSubmit={({ text }) => mutate({ name: text('name') ?? '', role: text('role') as Role })}>
        <Group align="flex-end">
          <TextInput flex="1 1 140px" name="name" label="Who is it for?" required withAsterisk={false} />
          <NativeSelect name="role" label="Role" data={ROLES} defaultValue="editor" />
          <Action type="submit" loading={isPending}>
            Create
          </Action>
        </Group>
      </Form>
      <Problem error={error} />
      {data && (
        <Notice tone="accent" title={`Copy the token for ${data.name} now. It is not shown again.`}>
          <Copyable>{data.token}</Copyable>
        </Notice>
      )}
    </Section>
  );
}
