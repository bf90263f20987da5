import { Button, Code, Group, Modal, Stack, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { start } from '../api/operations.ts';
import { Action } from '../parts/Action.tsx';
import { Problem } from '../parts/Notice.tsx';
import { Tag } from '../parts/Tag.tsx';
import { useRulesChange } from './rules-change.ts';

interface Props {
  /** A fragment of galley.json. */
  rule: Record<string, unknown>;
  sites: string[];
}

const EFFECTS: Record<string, string> = {
  references: 'From now on, Galley takes this number for an ID, and gives each site its own number for the same thing.',
  options: 'These settings then travel between the sites that allow them.',
  quiet: 'Galley no longer says that this stays behind. It still does stay behind.',
};

/** Galley's proposals are guesses, so the rule is shown before it is added. */
export function AddRule({ rule, sites }: Props) {
  const [opened, { open, close }] = useDisclosure();
  const add = useRulesChange(sites, (place) => start('addRules', { ...place, rules: rule }), {
    done: 'The rule is added. It holds from the next deploy.',
    onDone: close,
  });
  const label = 'quiet' in rule ? 'Stop telling me this' : 'Add this rule';
  return (
    <>
      {add.isSuccess ? (
        <Tag tone="added">Rule added</Tag>
      ) : (
        <Action size="xs" variant="default" onClick={open}>
          {label}
        </Action>
      )}
      <Modal opened={opened} onClose={close} title={<b>{label}?</b>}>
        <Stack>
          <Text size="sm">
            {Object.keys(rule).map((field) => EFFECTS[field])} It is recorded in the history, and you can remove it
            under Not tracked.
          </Text>
          <Code block style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
            {JSON.stringify(rule, null, 2)}
          </Code>
          <Problem error={add.error} />
          <Group justify="flex-end" gap="xs">
            <Button variant="default" onClick={close}>
              Cancel
            </Button>
            <Action loading={add.isPending} onClick={() => add.mutate()}>
              Add the rule
            </Action>
          </Group>
        </Stack>
      </Modal>
    </>
  );
}
