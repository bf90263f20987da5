import { Button, Checkbox, Group, PasswordInput, SimpleGrid, Text, TextInput } from '@mantine/core';
import { Download, ExternalLink } from 'lucide-react';
import { type ChangeEvent, useEffect, useState } from 'react';
import { useNavigate, useSearchParams } from 'react-router';
import { PREFIX } from '../api/client.ts';
import { useApiMutation } from '../api/queries.ts';
import { Action } from '../parts/Action.tsx';
import { type Fields, Form } from '../parts/Form.tsx';
import { Notice, Problem } from '../parts/Notice.tsx';
import { notify, notifyWarning } from '../parts/notify.tsx';
import { Section } from '../parts/Page.tsx';
import { SyncFields, syncChoices } from '../settings/SyncFields.tsx';
import { useHomePlace } from '../shell/paths.ts';
import {
  approvalUrl,
  canRedirectBack,
  draftOnReturn,
  forgetReturn,
  rememberForReturn,
  type SiteDraft,
} from './approval.ts';
import { Steps } from './Steps.tsx';

export function ConnectSite() {
  const navigate = useNavigate();
  const [query, setQuery] = useSearchParams();
  const [draft, setDraft] = useState(() => draftOnReturn(query));
  const [wasRefused] = useState(query.get('success') === 'false');
  useEffect(() => {
    // Takes the password out of the address bar and the browser's history.
    if (query.size > 0) setQuery({}, { replace: true });
  }, [query, setQuery]);

  const add = useApiMutation('addSite', ({ name, wordpress, warnings }) => {
    forgetReturn();
    notify(`Connected to “${wordpress?.title}”, on WordPress ${wordpress?.version}.`);
    warnings.forEach(notifyWarning);
    navigate(`/setup/${name}/domains`, { replace: true });
  });
  const field = (name: keyof SiteDraft) => ({
    required: true,
    withAsterisk: false,
    value: draft[name],
    onChange: (event: ChangeEvent<HTMLInputElement>) => setDraft({ ...draft, [name]: event.target.value }),
  });
  function completeAddress(): void {
    const url = draft.url.trim();
    if (url !== '' && !url.includes('://')) setDraft({ ...draft, url: `https://${url}` });
  }
  const home = useHomePlace();
  const approval = approvalUrl(draft.url.trim());
  function approve(): void {
    rememberForReturn(draft);
    window.open(approval, canRedirectBack() ? '_self' : '_blank', 'noreferrer');
  }
  const submit = ({ text, isOn }: Fields) =>
    add.mutate({
      ...draft,
      ...syncChoices(text),
      allowHttp: isOn('allowHttp'),
    });

  return (
    <Steps at="Connect">
      <Section
        title="Install the bridge"
        lead="In WordPress, go to Plugins, Add New, Upload Plugin. Choose this file and activate it."
      >
        <Button
          w="fit-content"
          variant="default"
          component="a"
          href={`${PREFIX}/bridge.zip`}
          download
          leftSection={<Download size={15} />}
        >
          Download the bridge
        </Button>
      </Section>
      <Section
        title="Connect the site"
        lead="Galley signs in as an administrator, with an application password that you can revoke at any time."
      >
        <Form onSubmit={submit}>
          <SimpleGrid cols={2}>
            <TextInput
              label="Site address"
              type="url"
              placeholder="https://example.com"
              {...field('url')}
              onBlur={completeAddress}
            />
            <TextInput label="Short name" placeholder="production" {...field('name')} />
          </SimpleGrid>
          <Group wrap="nowrap">
            <Action
              needs="admin"
              flex="none"
              variant="light"
              rightSection={<ExternalLink size={14} />}
              unless={!approval && 'Enter the site’s address first.'}
              onClick={approve}
            >
              Approve in WordPress
            </Action>
            <Text size="sm" c="dimmed">
              {canRedirectBack()
                ? 'WordPress sends you back with a password.'
                : 'WordPress then shows a password to paste below.'}{' '}
              Or paste one that you have.
            </Text>
          </Group>
          {wasRefused && <Notice>The request was not approved in WordPress. Try again, or paste a password.</Notice>}
          <SimpleGrid cols={2}>
            <TextInput label="WordPress user" autoComplete="off" {...field('user')} />
            <PasswordInput label="Application password" autoComplete="new-password" {...field('password')} />
          </SimpleGrid>
          {draft.url.startsWith('http:') && (
            <Checkbox
              name="allowHttp"
              label="Allow plain HTTP to another machine, where others could read the password"
            />
          )}
          <details>
            <summary className="caption">Branch, direction and media</summary>
            <SyncFields site={{ ...home, mode: 'both', attachments: 'referenced' }} />
          </details>
          <Problem error={add.error} />
          <Action needs="admin" type="submit" ml="auto" loading={add.isPending}>
            Test and connect
          </Action>
        </Form>
      </Section>
    </Steps>
  );
}
