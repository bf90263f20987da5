import { Button, FileButton, Group, Modal, Text, Textarea } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useState } from 'react';
import { ApiError } from '../api/client.ts';
import { start } from '../api/operations.ts';
import { Action } from '../parts/Action.tsx';
import { Form } from '../parts/Form.tsx';
import { Problem } from '../parts/Notice.tsx';
import { useRulesChange } from './rules-change.ts';

const EXAMPLE = `{
  "id": "acme_polls",
  "label": "Acme Polls",
  "signs": ["plugin:acme-polls"],
  "tables": [{ "name": "acme_polls", "id": "id", "title": ["question"] }]
}`;

function parsed(text: string): Record<string, unknown> {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new ApiError({ code: 'invalid_json', message: 'The profile is not valid JSON.', hint: String(error) });
  }
}

export function AddProfile({ sites }: { sites: string[] }) {
  const [opened, { open, close }] = useDisclosure();
  const [text, setText] = useState('');
  const add = useRulesChange(sites, (place) => start('addProfile', { ...place, profile: parsed(text) }), {
    done: 'The profile is added.',
    onDone: close,
  });
  return (
    <>
      <Action size="xs" variant="default" onClick={open}>
        Add a profile
      </Action>
      <Modal opened={opened} onClose={close} size="lg" title={<b>Add a plugin’s profile</b>}>
        <Form onSubmit={() => add.mutate()}>
          <Text size="sm">
            A profile tells Galley which tables and settings of a plugin are content, and where it keeps IDs. A
            developer writes it as “Adding a plugin” in the manual describes. It replaces one with the same ID.
          </Text>
          <Textarea
            label="The profile, as JSON"
            rows={10}
            spellCheck={false}
            styles={{ input: { fontFamily: 'var(--mantine-font-family-monospace)' } }}
            placeholder={EXAMPLE}
            value={text}
            onChange={(event) => setText(event.target.value)}
          />
          <Problem error={add.error} />
          <Group justify="space-between" gap="xs">
            <FileButton accept=".json" onChange={(file) => file?.text().then(setText)}>
              {(props) => (
                <Button variant="default" {...props}>
                  Load a file
                </Button>
              )}
            </FileButton>
            <Action type="submit" unless={!text.trim() && 'Paste a profile, or load one.'} loading={add.isPending}>
              Add the profile
            </Action>
          </Group>
        </Form>
      </Modal>
    </>
  );
}
