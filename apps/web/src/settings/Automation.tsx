import { Checkbox, SimpleGrid, Text, TextInput } from '@mantine/core';
import { useApi, useApiMutation } from '../api/queries.ts';
import { Action } from '../parts/Action.tsx';
import { Form } from '../parts/Form.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Notice, Problem } from '../parts/Notice.tsx';
import { notify } from '../parts/notify.tsx';
import { Section } from '../parts/Page.tsx';
import { Time } from '../parts/Time.tsx';
import { CADENCE_HELP } from './cadence.ts';

export function Automation({ site }: { site: string }) {
  const save = useApiMutation('setAutomation', () => notify(`The schedule of ${site} is saved.`));
  const schedules = useApi('listSchedules', {}).data?.schedules ?? [];
  const own = schedules.filter(({ kind, target }) => target === site && (kind === 'commit' || kind === 'apply'));
  return (
    <Section title={site} lead="What Galley does for this site by itself. It stops at any conflict.">
      <Loaded query={useApi('getAutomation', { site }, { gcTime: 0 })} what="the schedule">
        {({ commitEvery, autoApply, notifyUrl }) => (
          <Form
            onSubmit={({ text, isOn }) =>
              save.mutate({
                site,
                commitEvery: text('commitEvery') ?? null,
                autoApply: isOn('autoApply'),
                notifyUrl: text('notifyUrl') === notifyUrl ? undefined : (text('notifyUrl') ?? null),
              })
            }
          >
            <SimpleGrid cols={{ base: 1, md: 2 }}>
              <TextInput
                name="commitEvery"
                label="Commit and push every"
                description={CADENCE_HELP}
                defaultValue={commitEvery ?? ''}
              />
              <TextInput
                name="notifyUrl"
                label="Webhook to notify"
                description="It gets a POST when either stops."
                defaultValue={notifyUrl ?? ''}
              />
            </SimpleGrid>
            <Checkbox name="autoApply" label="Pull and apply whenever the branch moves" defaultChecked={autoApply} />
            {own.map(({ kind, nextAt, error }) =>
              error ? (
                <Notice key={kind} title={`The last automatic ${kind} stopped.`}>
                  {error}
                </Notice>
              ) : (
                nextAt && (
                  <Text key={kind} size="sm" c="dimmed">
                    Next {kind}: <Time at={nextAt} />
                  </Text>
                )
              ),
            )}
            <Problem error={save.error} />
            <Action needs="admin" type="submit" ml="auto" loading={save.isPending}>
              Save
            </Action>
          </Form>
        )}
      </Loaded>
    </Section>
  );
}
