import { Checkbox, NativeSelect, SimpleGrid, Text, TextInput } from '@mantine/core';
import { useApi, useApiMutation } from '../api/queries.ts';
import { Action } from '../parts/Action.tsx';
import { Form } from '../parts/Form.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Notice, Problem } from '../parts/Notice.tsx';
import { notify } from '../parts/notify.tsx';
import { Section } from '../parts/Page.tsx';
import { Time } from '../parts/Time.tsx';
import { CADENCE_HELP } from './cadence.ts';

const RUNS: Record<string, string> = { commit: 'commit', apply: 'apply', collect: 'collection' };

export function Automation({ site }: { site: string }) {
  const save = useApiMutation('setAutomation', () => notify(`The schedule of ${site} is saved.`));
  const schedules = useApi('listSchedules', {}).data?.schedules ?? [];
  const own = schedules.filter(({ kind, target }) => target === site && kind in RUNS);
  const sites = useApi('listSites', {}).data?.sites ?? [];
  const { repo } = sites.find(({ name }) => name === site) ?? {};
  const others = sites.filter((other) => other.repo === repo && other.name !== site).map(({ name }) => name);
  return (
    <Section title={site} lead="What Galley does for this site by itself. It stops at any conflict.">
      <Loaded query={useApi('getAutomation', { site }, { gcTime: 0 })} what="the schedule">
        {({ commitEvery, autoApply, notifyUrl, sendsTo, collectEvery }) => (
          <Form
            onSubmit={({ text, isOn }) =>
              save.mutate({
                site,
                commitEvery: text('commitEvery') ?? null,
                autoApply: isOn('autoApply'),
                sendsTo: (text('sendsTo') ?? null) === sendsTo ? undefined : (text('sendsTo') ?? null),
                collectEvery: text('collectEvery'),
                notifyUrl: text('notifyUrl') === notifyUrl ? undefined : (text('notifyUrl') ?? null),
              })
            }
          >
            <SimpleGrid cols={{ base: 1, md: 2 }}>
              <NativeSelect
                name="sendsTo"
                label="“Send to live” in its wp-admin deploys to"
                description="Choose this on a staging site. Its editors then see which pages are live, and can send them."
                data={[{ value: '', label: 'Nowhere' }, ...new Set(sendsTo ? [sendsTo, ...others] : others)]}
                defaultValue={sendsTo ?? ''}
              />
              <TextInput
                name="collectEvery"
                label="Collect what they send every"
                description="An interval such as 15s or 2m."
                defaultValue={collectEvery}
              />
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
                <Notice key={kind} title={`The last automatic ${RUNS[kind]} stopped.`}>
                  {error}
                </Notice>
              ) : (
                nextAt && (
                  <Text key={kind} size="sm" c="dimmed">
                    Next {RUNS[kind]}: <Time at={nextAt} />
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
