import type { OutputOf, Warning } from '@galley/sync';
import { Checkbox, Fieldset, PasswordInput, Radio, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { useState } from 'react';
import { PREFIX, send } from '../api/client.ts';
import { useApi } from '../api/queries.ts';
import type { Place } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { Empty } from '../parts/Empty.tsx';
import { Form } from '../parts/Form.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Notice, Problem } from '../parts/Notice.tsx';
import { Page } from '../parts/Page.tsx';
import { PlacePicker } from '../parts/PlacePicker.tsx';
import { Warnings } from '../parts/Warnings.tsx';
import { counted } from '../parts/wording.ts';
import { placeName, usePlace } from '../shell/paths.ts';
import { save } from './files.ts';

const FORMATS = {
  package: ['Galley package', 'Everything, media included, for another Galley to import.'],
  wxr: ['WordPress export (WXR)', 'For Tools, Import in any WordPress. Media is linked, not included.'],
  json: ['JSON', 'Posts and pages, for other programs.'],
};

async function download({ repo, ...rest }: Place & Record<string, unknown>) {
  const response = await send('POST', `${PREFIX}/repos/${repo}/exports`, rest);
  const [, name = 'export'] = /filename="([^"]+)"/.exec(response.headers.get('content-disposition') ?? '') ?? [];
  const about = JSON.parse(decodeURIComponent(response.headers.get('galley-export') ?? '{}'));
  save(await response.blob(), name);
  return { name, items: 0, warnings: [], ...about } as { name: string; items: number; warnings: Warning[] };
}

export function Export() {
  const place = usePlace();
  return (
    <Page
      title="Export"
      lead={`Downloads what is committed on ${placeName(place)}. Edits that are only on a site are not in it.`}
      actions={<PlacePicker />}
      width={720}
    >
      <Loaded query={useApi('listContents', place)} what="the branch">
        {({ domains }) =>
          domains.length > 0 ? (
            <ExportForm key={placeName(place)} place={place} domains={domains} />
          ) : (
            <Empty title="Nothing to export">Commit a site first.</Empty>
          )
        }
      </Loaded>
    </Page>
  );
}

function ExportForm({ place, domains }: { place: Place } & OutputOf<'listContents'>) {
  const [format, setFormat] = useState('package');
  const [passphrase, setPassphrase] = useState('');
  const [chosen, setChosen] = useState(domains.map(({ id }) => id));
  const { mutate, data, error, isPending } = useMutation({ mutationFn: download });
  const only = chosen.length < domains.length ? chosen : undefined;
  const isAll = !only;
  return (
    <Stack className="sheet" p="lg">
      <Form
        onSubmit={({ text }) =>
          mutate({ ...place, format, only, siteUrl: text('siteUrl'), passphrase: passphrase || undefined })
        }
      >
        <Radio.Group label="Format" value={format} onChange={setFormat}>
          <Stack gap="xs" mt="xs">
            {Object.entries(FORMATS).map(([value, [label, description]]) => (
              <Radio key={value} value={value} label={label} description={description} />
            ))}
          </Stack>
        </Radio.Group>
        <Fieldset legend="Content">
          <Checkbox
            radius="sm"
            label="All of it"
            checked={isAll}
            indeterminate={!isAll && chosen.length > 0}
            onChange={() => setChosen(isAll ? [] : domains.map(({ id }) => id))}
          />
          <Checkbox.Group aria-label="Kinds of content" value={chosen} onChange={setChosen}>
            <SimpleGrid cols={3} verticalSpacing="xs" mt="md">
              {domains.map(({ id, label, count }) => (
                <Checkbox
                  key={id}
                  value={id}
                  radius="sm"
                  label={
                    <>
                      {label}{' '}
                      <Text span size="xs" c="dimmed">
                        {count.toLocaleString('en')}
                      </Text>
                    </>
                  }
                />
              ))}
            </SimpleGrid>
          </Checkbox.Group>
        </Fieldset>
        {format !== 'package' && (
          <TextInput name="siteUrl" type="url" label="Address in links" placeholder="That of the branch’s first site" />
        )}
        <PasswordInput
          label="Passphrase"
          description="Optional. It encrypts the file, which holds drafts and private pages too. Nobody can recover it."
          autoComplete="new-password"
          value={passphrase}
          onChange={({ target }) => setPassphrase(target.value)}
        />
        <Problem error={error} />
        {data && <Notice tone="added">{`Saved ${counted(data.items, 'item')} as ${data.name}.`}</Notice>}
        <Warnings warnings={data?.warnings ?? []} />
        <Action
          needs="viewer"
          type="submit"
          ml="auto"
          leftSection={<Download size={15} />}
          loading={isPending}
          unless={chosen.length === 0 && 'Tick some content first.'}
        >
          Download
        </Action>
      </Form>
    </Stack>
  );
}
