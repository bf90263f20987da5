import { TextInput } from '@mantine/core';
import { useApi, useApiMutation } from '../api/queries.ts';
import { Action } from '../parts/Action.tsx';
import { Form } from '../parts/Form.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Problem } from '../parts/Notice.tsx';
import { notify } from '../parts/notify.tsx';
import { Section } from '../parts/Page.tsx';
import { CADENCE_HELP } from './cadence.ts';

export function ServiceSettings() {
  const save = useApiMutation('setSettings', () => notify('The settings are saved.'));
  return (
    <Section title="Service">
      <Loaded query={useApi('getSettings', {}, { gcTime: 0 })} what="the settings">
        {(settings) => {
          function field(name: 'publicUrl' | 'statusEvery' | 'retentionDays', description: string) {
            const readOnly = settings.fromEnvironment.includes(name);
            const defaultValue = settings[name] ?? '';
            return { name, readOnly, defaultValue, description: readOnly ? 'The environment sets this.' : description };
          }
          return (
            <Form
              onSubmit={({ text }) =>
                save.mutate({
                  publicUrl: text('publicUrl') ?? null,
                  statusEvery: text('statusEvery') ?? null,
                  retentionDays: Number(text('retentionDays')),
                })
              }
            >
              <TextInput
                label="Public address"
                type="url"
                placeholder={location.origin}
                {...field('publicUrl', 'Where browsers and Git hosts reach Galley.')}
              />
              <TextInput label="Check each site every" {...field('statusEvery', CADENCE_HELP)} />
              <TextInput
                label="Days to keep the activity log"
                type="number"
                min={0}
                required
                withAsterisk={false}
                {...field('retentionDays', '0 keeps it for ever.')}
              />
              <Problem error={save.error} />
              <Action needs="admin" type="submit" ml="auto" loading={save.isPending}>
                Save
              </Action>
            </Form>
          );
        }}
      </Loaded>
    </Section>
  );
}
