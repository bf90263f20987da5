import type { OutputOf } from '@galley/sync';
import { Checkbox, Fieldset, SimpleGrid, Text } from '@mantine/core';
import { useApi, useApiMutation } from '../api/queries.ts';
import { Action } from '../parts/Action.tsx';
import { Form } from '../parts/Form.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Problem } from '../parts/Notice.tsx';

type Domain = OutputOf<'listDomains'>['domains'][number];

const GROUPS: Record<Domain['group'], string> = {
  core: 'WordPress core',
  site: 'More of WordPress',
  plugins: 'Plugins',
  discovered: 'Discovered on this site',
};

function noteOn({ grantsAccess, hidden, plugin, label }: Domain): string | undefined {
  if (hidden) return 'Visitors never see this type. Leave it off if it holds what they send, such as form entries.';
  if (grantsAccess) return 'Whoever can change the branch then decides who may do what on this site.';
  return plugin && !label.includes(plugin) ? plugin : undefined;
}

export function DomainPicker({ site, submit, onDone }: { site: string; submit: string; onDone(): void }) {
  const save = useApiMutation('switchDomains', onDone);
  return (
    <Loaded query={useApi('listDomains', { site }, { gcTime: 0 })} what="the kinds of content">
      {({ domains }) => (
        <Form
          onSubmit={({ isOn }) => {
            const ids = domains.map(({ id }) => id);
            save.mutate({ site, enable: ids.filter(isOn), disable: ids.filter((id) => !isOn(id)) });
          }}
        >
          {Object.entries(GROUPS)
            .filter(([name]) => domains.some(({ group }) => group === name))
            .map(([name, legend]) => (
              <Fieldset key={name} legend={legend}>
                <SimpleGrid cols={2} verticalSpacing="xs">
                  {domains
                    .filter(({ group }) => group === name)
                    .map((domain) => (
                      <Checkbox
                        key={domain.id}
                        name={domain.id}
                        radius="sm"
                        defaultChecked={domain.enabled}
                        description={noteOn(domain)}
                        label={
                          <>
                            {domain.label}{' '}
                            <Text span size="xs" c="dimmed">
                              {domain.available ? domain.count.toLocaleString('en') : 'missing from the site'}
                            </Text>
                          </>
                        }
                      />
                    ))}
                </SimpleGrid>
              </Fieldset>
            ))}
          <Problem error={save.error} />
          <Action needs="admin" type="submit" ml="auto" loading={save.isPending}>
            {submit}
          </Action>
        </Form>
      )}
    </Loaded>
  );
}
