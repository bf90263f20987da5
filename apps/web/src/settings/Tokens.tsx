import { Checkbox, Group, NativeSelect, Table, Text, TextInput } from '@mantine/core';
import { useState } from 'react';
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
import { useMissingRole, useSession } from '../session/session.ts';

const ROLES = [
  { value: 'viewer', label: 'Viewer: looks' },
  { value: 'editor', label: 'Editor: ships, commits and applies' },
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
                  {['Name', 'Role', 'Sees', 'Last used', 'Access'].map((heading) => (
                    <Table.Th key={heading}>{heading}</Table.Th>
                  ))}
                </Table.Tr>
              </Table.Thead>
              <Table.Tbody>
                {tokens.map(({ id, name, role, limits, lastUsedAt }) => (
                  <Table.Tr key={id}>
                    <Table.Td>{name}</Table.Td>
                    <Table.Td>{role}</Table.Td>
                    <Table.Td>
                      {limits
                        ? [
                            ...limits.repos.map((repo) => `Repository ${repo}`),
                            ...(limits.sites ?? []).map((site) => `Site ${site}`),
                          ].join(', ') || 'Nothing'
                        : 'Everything'}
                    </Table.Td>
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
  const { reach } = useSession();
  const repos = useApi('listRepos', {}).data?.repos ?? [];
  const sites = useApi('listSites', {}).data?.sites ?? [];
  const scopes = [
    ...(reach ? [] : [{ value: 'all', label: 'Everything' }]),
    ...(reach?.sites ? [] : [{ value: 'repos', label: 'Some repositories' }]),
    { value: 'sites', label: 'Some sites' },
  ];
  const [scope, setScope] = useState(scopes[0]?.value);
  const [names, setNames] = useState<string[]>([]);
  const choices = scope === 'repos' ? repos : sites;
  const lacksLimit = scope !== 'all' && names.length === 0;
  const limits = scope === 'all' ? {} : scope === 'repos' ? { repos: names } : { sites: names };
  return (
    <Section title="New token" lead="A token for one client sees nothing of the others.">
      <Form
        key={data?.id}
        onSubmit={({ text }) => mutate({ name: text('name') ?? '', role: text('role') as Role, ...limits })}
      >
        <Group align="flex-end">
          <TextInput flex="1 1 140px" name="name" label="Who is it for?" required withAsterisk={false} />
          <NativeSelect name="role" label="Role" data={ROLES} defaultValue="editor" />
          <NativeSelect
            label="It sees"
            data={scopes}
            value={scope}
            onChange={(event) => {
              setScope(event.target.value);
              setNames([]);
            }}
          />
        </Group>
        {scope !== 'all' && (
          <Checkbox.Group
            label={scope === 'repos' ? 'These, with their sites' : 'These, with their branches'}
            value={names}
            onChange={setNames}
          >
            <Group mt={6}>
              {choices.map(({ name }) => (
                <Checkbox key={name} radius="sm" value={name} label={name} />
              ))}
            </Group>
          </Checkbox.Group>
        )}
        <Action type="submit" w="fit-content" unless={lacksLimit && 'Tick what it may see.'} loading={isPending}>
          Create
        </Action>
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
