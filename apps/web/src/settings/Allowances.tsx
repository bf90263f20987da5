import { Code, Group, Text, TextInput } from '@mantine/core';
import { Fragment } from 'react';
import { useApi, useApiMutation } from '../api/queries.ts';
import { Action } from '../parts/Action.tsx';
import { ConfirmButton } from '../parts/ConfirmButton.tsx';
import { Form } from '../parts/Form.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Problem } from '../parts/Notice.tsx';
import { Section } from '../parts/Page.tsx';

export const OPTION = 'option:';

const NAMED = [
  { kind: 'option', prefix: OPTION, label: 'Another option that galley.json or a profile names' },
  { kind: 'table', prefix: 'table:', label: 'A table that a profile names' },
];

export function Allowances({ site }: { site: string }) {
  const change = useApiMutation('changeAllowances');
  const revoke = (allowance: string, what: string) => (
    <Action
      needs="admin"
      flex="none"
      size="xs"
      variant="default"
      aria-label={`Withdraw ${what}`}
      onClick={() => change.mutate({ site, revoke: [allowance] })}
    >
      Withdraw
    </Action>
  );
  return (
    <Section
      title="What this site allows"
      lead="The site itself keeps this list, so nothing in the repository can add to it."
    >
      <Loaded query={useApi('listAllowances', { site })} what="what it allows">
        {({ allowances }) => (
          <>
            <Group justify="space-between" wrap="nowrap">
              <Text size="sm">
                Items that run as PHP, such as snippets, are <b>{allowances.includes('php') ? 'allowed' : 'refused'}</b>
                .
              </Text>
              {allowances.includes('php') ? (
                revoke('php', 'PHP')
              ) : (
                <ConfirmButton
                  needs="admin"
                  flex="none"
                  size="xs"
                  variant="default"
                  question={`Allow PHP on ${site}?`}
                  consequence="Whoever can change the branch or its remote can then run any code on the site’s server."
                  name={site}
                  onConfirm={() => change.mutate({ site, grant: ['php'] })}
                >
                  Allow PHP
                </ConfirmButton>
              )}
            </Group>
            {NAMED.map(({ kind, prefix, label }) => (
              <Fragment key={kind}>
                {allowances
                  .filter((allowance) => allowance.startsWith(prefix))
                  .map((allowance) => (
                    <Group key={allowance} justify="space-between" wrap="nowrap">
                      <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
                        The {kind} <Code>{allowance.slice(prefix.length)}</Code> is <b>allowed</b>.
                      </Text>
                      {revoke(allowance, allowance.slice(prefix.length))}
                    </Group>
                  ))}
                <Form
                  key={allowances.length}
                  onSubmit={({ text }) => change.mutate({ site, grant: [prefix + text('name')] })}
                >
                  <Group align="flex-end" gap="xs">
                    <TextInput
                      flex={1}
                      name="name"
                      label={label}
                      description="A * stands for any text, as in acme_*."
                      required
                      withAsterisk={false}
                    />
                    <Action needs="admin" type="submit" variant="default" loading={change.isPending}>
                      Allow {kind}
                    </Action>
                  </Group>
                </Form>
              </Fragment>
            ))}
          </>
        )}
      </Loaded>
      <Problem error={change.error} />
    </Section>
  );
}
