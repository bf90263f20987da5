import { Checkbox, Group, PasswordInput, SimpleGrid, TextInput } from '@mantine/core';
import { useNavigate, useParams } from 'react-router';
import { useApi, useApiMutation } from '../api/queries.ts';
import type { Site } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { ConfirmButton } from '../parts/ConfirmButton.tsx';
import { type Fields, Form } from '../parts/Form.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Problem } from '../parts/Notice.tsx';
import { notify } from '../parts/notify.tsx';
import { Page, Section } from '../parts/Page.tsx';
import { Warnings } from '../parts/Warnings.tsx';
import { paths } from '../shell/paths.ts';
import { Allowances } from './Allowances.tsx';
import { Branches } from './Branches.tsx';
import { DomainPicker } from './DomainPicker.tsx';
import { OwnValues } from './OwnValues.tsx';
import { SyncFields, syncChoices } from './SyncFields.tsx';

export function SiteSettings() {
  const { site: name = '' } = useParams();
  const navigate = useNavigate();
  const remove = useApiMutation('removeSite', () => navigate('/settings/sites'));
  return (
    <Page title={`Settings of ${name}`} width={720}>
      <Loaded query={useApi('getSite', { site: name })} what="the site">
        {(site) => (
          <>
            <Connection site={site} />
            <Branches site={site} />
            <Section title="Content" lead="What is not ticked stays as it is, on the site and on the branch.">
              <DomainPicker
                site={name}
                submit="Save the choice"
                onDone={() => notify('The choice of content is saved.')}
              />
            </Section>
            <Section
              title="What is not tracked"
              lead="Plugins keep settings and IDs in places that Galley may not know."
            >
              <Action w="fit-content" variant="default" to={paths.discovery(name)}>
                Look through the site
              </Action>
            </Section>
            <Allowances site={name} />
            <OwnValues site={site} />
            <Section
              title="Disconnect"
              lead="Galley forgets the site and its password. The site and the history stay as they are."
            >
              <Problem error={remove.error} />
              <ConfirmButton
                needs="admin"
                w="fit-content"
                color="red"
                question={`Disconnect ${name}?`}
                consequence="Its schedules stop. You can connect it again later."
                name={name}
                onConfirm={() => remove.mutate({ site: name })}
              >
                Disconnect
              </ConfirmButton>
            </Section>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Connection({ site }: { site: Site }) {
  const save = useApiMutation('changeSite', () => notify('The connection is saved.'));
  const test = useApiMutation('testSite', ({ wordpress }) =>
    notify(`“${wordpress?.title}” answers, on WordPress ${wordpress?.version}.`),
  );
  function submit({ text, isOn }: Fields): void {
    // An address or a user that is sent again would need the site to be up.
    const changed = (field: 'url' | 'user') => (text(field) === site[field] ? undefined : text(field));
    test.reset();
    save.mutate({
      site: site.name,
      url: changed('url'),
      user: changed('user'),
      password: text('password'),
      ...syncChoices(text),
      allowHttp: isOn('allowHttp'),
    });
  }
  return (
    <Section title="Connection">
      <Form onSubmit={submit}>
        <TextInput name="url" type="url" label="Site address" defaultValue={site.url} />
        <SimpleGrid cols={2}>
          <TextInput name="user" label="WordPress user" autoComplete="off" defaultValue={site.user} />
          <PasswordInput
            name="password"
            label="Application password"
            placeholder="Unchanged"
            autoComplete="new-password"
          />
        </SimpleGrid>
        <SyncFields key={site.branch} site={site} />
        <Checkbox
          name="allowHttp"
          radius="sm"
          label="Allow plain HTTP to another machine"
          defaultChecked={site.allowHttp}
        />
        <Problem error={test.error ?? save.error} />
        <Warnings warnings={(test.data ?? save.data)?.warnings ?? []} />
        <Group justify="flex-end" gap="xs">
          <Action variant="default" loading={test.isPending} onClick={() => test.mutate({ site: site.name })}>
            Test
          </Action>
          <Action needs="admin" type="submit" loading={save.isPending}>
            Save
          </Action>
        </Group>
      </Form>
    </Section>
  );
}
