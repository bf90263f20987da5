import { Code, Group, Text, TextInput } from '@mantine/core';
import { useApiMutation } from '../api/queries.ts';
import type { Site } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { Form } from '../parts/Form.tsx';
import { Problem } from '../parts/Notice.tsx';
import { Section } from '../parts/Page.tsx';
import { Warnings } from '../parts/Warnings.tsx';

export function OwnValues({ site: { name: site, values = {} } }: { site: Site }) {
  const { mutate, data, error, isPending } = useApiMutation('changeSite');
  return (
    <Section
      title="This site’s own values"
      lead="Every apply sets these options here, and they never reach the branch. With blog_public at 0, a site stays hidden from search engines."
    >
      {Object.entries(values).map(([option, value]) => (
        <Group key={option} justify="space-between" wrap="nowrap">
          <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
            <Code>{option}</Code> is {value === '' ? 'empty' : <Code>{value}</Code>}
          </Text>
          <Action
            needs="admin"
            flex="none"
            size="xs"
            variant="default"
            aria-label={`Remove ${option}`}
            onClick={() => mutate({ site, values: { [option]: null } })}
          >
            Remove
          </Action>
        </Group>
      ))}
      <Form
        key={JSON.stringify(values)}
        onSubmit={({ text }) => mutate({ site, values: { [text('option') ?? '']: text('value') ?? '' } })}
      >
        <Group align="flex-end" gap="xs">
          <TextInput flex={1} name="option" label="Option" required withAsterisk={false} />
          <TextInput flex={1} name="value" label="Value" />
          <Action needs="admin" type="submit" variant="default" loading={isPending}>
            Set
          </Action>
        </Group>
      </Form>
      <Problem error={error} />
      <Warnings warnings={data?.warnings ?? []} />
    </Section>
  );
}
