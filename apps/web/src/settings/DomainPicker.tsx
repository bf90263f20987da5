import { Checkbox, Fieldset, SimpleGrid, Text } from '@mantine/core';
import { useApi, useChange } from '../api/queries.ts';
import { Action } from '../parts/Action.tsx';
import { Form } from '../parts/Form.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Problem } from '../parts/Notice.tsx';

const GROUPS: Record<string, string> = {
  core: 'WordPress core',
  plugins: 'Plugins',
  discovered: 'Discovered on this site',
};

export function DomainPicker({ site, submit, onDone }: { site: string; submit: string; onDone(): void }) {
  const save = useChange('switchDomains', onDone);
  return (
    <Loaded query={useApi('listDomains', { site }, { gcTime: 0 })} what="the kinds of content">
      {({ domains }) => (
        <Form
          onSubmit={({ isOn }) => {
            const ids = domains.map(({ id }) => id);
            save.mutate({ site, enable: ids.filter(isOn), disable: ids.filter((id) => !isOn(id)) });
          }}
        >
          {[...new Set(domains.map(({ group }) => group))].map((name) => (
            <Fieldset key={name} legend={GROUPS[name] ?? name}>
              <SimpleGrid cols={2} verticalSpacing="xs">
                {domains
                  .filter(({ group }) => group === name)
                  .map(({ id, label, count, enabled, available }) => (
                    <Checkbox
                      key={id}
                      name={id}
                      radius="sm"
                      defaultChecked={enabled}
                      label={
                        <>
                          {label}{' '}
                          <Text span size="xs" c="dimmed">
                            {available ? count.toLocaleString('en') : 'missing from the site'}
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
