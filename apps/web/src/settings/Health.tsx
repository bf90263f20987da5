import { Group, Text } from '@mantine/core';
import { useApiMutation } from '../api/queries.ts';
import { Action } from '../parts/Action.tsx';
import { Hint, Problem } from '../parts/Notice.tsx';
import { Section } from '../parts/Page.tsx';
import { StepButtons } from '../parts/StepButtons.tsx';
import { Tag } from '../parts/Tag.tsx';
import { withIndexKeys } from '../parts/wording.ts';

const STATES = { ok: ['added', 'Fine'], warning: ['notice', 'Warning'], failed: ['removed', 'Failed'] } as const;

export function Health() {
  const { mutate, data, error, isPending } = useApiMutation('doctor');
  return (
    <Section title="Health" lead="Checks this installation, its remotes and its sites.">
      <Problem error={error} />
      {withIndexKeys(data?.checks ?? []).map(([key, { subject, state, message, hint = '', advice, steps }]) => (
        <Group key={key} wrap="nowrap" align="baseline" gap="xs">
          <span style={{ flex: 'none', width: 70 }}>
            <Tag tone={STATES[state][0]}>{STATES[state][1]}</Tag>
          </span>
          <Text component="div" size="sm" style={{ overflowWrap: 'anywhere' }}>
            <b>{subject}:</b> {message} <Hint text={advice ?? hint} />
            <StepButtons steps={steps} />
          </Text>
        </Group>
      ))}
      <Action needs="admin" w="fit-content" variant="default" loading={isPending} onClick={() => mutate({})}>
        Run the checks
      </Action>
    </Section>
  );
}
