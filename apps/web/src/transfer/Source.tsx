import { Anchor, Button, FileButton, Group, NativeSelect, Progress, Stack, Text, Title } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { FileUp } from 'lucide-react';
import { type DragEvent, useEffect, useRef, useState } from 'react';
import { PREFIX, withQuery } from '../api/client.ts';
import { useApi } from '../api/queries.ts';
import type { Place } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { Form } from '../parts/Form.tsx';
import { Problem } from '../parts/Notice.tsx';
import { Section } from '../parts/Page.tsx';
import { useMissingRole } from '../session/session.ts';
import { upload } from './files.ts';
import type { ImportDraft } from './import-draft.ts';
import './transfer.css';

interface Props {
  place: Place;
  onChosen(draft: ImportDraft): void;
}

const SAMPLES = { posts: { type: 'post' }, pages: { type: 'page' }, categories: { taxonomy: 'category' } };
const ONE_FILE = { message: 'An import takes one file.', hint: 'Put a folder, or several files, into a ZIP first.' };

export function Source({ place, onChosen }: Props) {
  const others = (useApi('listSites', {}).data?.sites ?? []).filter(
    ({ repo, branch }) => repo !== place.repo || branch !== place.branch,
  );
  return (
    <>
      <DropZone onChosen={onChosen} />
      <Text size="sm" c="dimmed">
        Starting a spreadsheet? Download a sample for{' '}
        {Object.entries(SAMPLES).map(([name, query], at) => (
          <span key={name}>
            <Anchor inherit underline="always" download href={withQuery(`${PREFIX}/imports/sample.csv`, query)}>
              {name}
            </Anchor>
            {[', ', ' or ', '.'][at]}
          </span>
        ))}
      </Text>
      {others.length > 0 && (
        <Section title="Or from another site" lead="Its content is added to this branch. That site is only read.">
          <Form onSubmit={({ text }) => onChosen({ name: text('site') ?? '', options: { fromSite: text('site') } })}>
            <Group align="flex-end" gap="xs">
              <NativeSelect name="site" label="Site" miw={200} data={others.map(({ name }) => name)} />
              <Action type="submit" variant="default">
                Preview
              </Action>
            </Group>
          </Form>
        </Section>
      )}
    </>
  );
}

function DropZone({ onChosen }: Pick<Props, 'onChosen'>) {
  const lacking = useMissingRole('editor');
  const [sent, setSent] = useState(0);
  const [isOver, setOver] = useState(false);
  const [refusal, setRefusal] = useState<{ message: string }>();
  const sending = useRef<AbortController>(undefined);
  const forgetFile = useRef<() => void>(null);
  const { mutate, reset, variables, error, isPending } = useMutation({
    mutationFn(file: File) {
      sending.current?.abort();
      sending.current = new AbortController();
      return upload(file, setSent, sending.current.signal);
    },
  });
  useEffect(() => () => sending.current?.abort(), []);

  function take(file: File | null | undefined): void {
    setSent(0);
    setRefusal(undefined);
    if (file) mutate(file, { onSuccess: ({ id, name }) => onChosen({ name, options: { upload: id } }) });
    forgetFile.current?.();
  }
  function drop(event: DragEvent): void {
    event.preventDefault();
    setOver(false);
    const { files, items } = event.dataTransfer;
    if (lacking) setRefusal({ message: lacking });
    else if (files.length > 1 || items[0]?.webkitGetAsEntry()?.isDirectory) setRefusal(ONE_FILE);
    else take(files[0]);
  }
  return (
    <>
      <section
        aria-label="The file"
        className="sheet drop-zone"
        data-over={isOver}
        onDragOver={(event) => {
          event.preventDefault();
          setOver(true);
        }}
        onDragLeave={() => setOver(false)}
        onDrop={drop}
      >
        <FileUp size={32} color="var(--accent)" />
        {isPending ? (
          <Stack w="100%" maw={480} gap="xs" align="center">
            <Text role="status">Sending {variables.name}…</Text>
            <Progress w="100%" aria-label="Sent" value={(100 * sent) / (variables.size || 1)} />
            <Button
              variant="default"
              onClick={() => {
                reset();
                sending.current?.abort();
              }}
            >
              Cancel
            </Button>
          </Stack>
        ) : (
          <>
            <Title order={2}>Drop a file here</Title>
            <Text size="sm" c="dimmed" maw={520}>
              A spreadsheet saved as CSV, a WordPress export, JSON, HTML or Markdown, or a package from Galley,
              PushPull, ImpEx or WP Content Sync. Put a folder, or a spreadsheet with its pictures, into a ZIP.
            </Text>
            <FileButton resetRef={forgetFile} onChange={take}>
              {({ onClick }) => <Action onClick={onClick}>Choose a file</Action>}
            </FileButton>
          </>
        )}
      </section>
      <Problem error={refusal ?? error} />
    </>
  );
}
