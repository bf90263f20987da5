import type { Warning } from '@galley/sync';
import { Group, Stack } from '@mantine/core';
import { AddProfile } from '../rules/AddProfile.tsx';
import { AddRule } from '../rules/AddRule.tsx';
import { Hint, Notice } from './Notice.tsx';
import { StepButtons } from './StepButtons.tsx';
import { counted } from './wording.ts';

interface Props {
  warnings: Warning[];
  /** The sites that they are about. With them, a warning offers the rule or the profile that would end it. */
  sites?: string[] | undefined;
}

/** A table can be carried only by a profile. */
const wantsProfile = ({ code, rule }: Warning): boolean => code === 'stays_behind' || (code === 'possible_id' && !rule);

export function Warnings({ warnings, sites }: Props) {
  if (warnings.length === 0) return null;
  return (
    <Stack gap="xs">
      {warnings.map((warning) => {
        const { message, advice, steps, paths, count, rule } = warning;
        return (
          <Notice key={message}>
            <Hint text={advice ?? message} />
            {count > 0 && (
              <details>
                <summary>{counted(count, 'item')}</summary>
                {[...paths, ...(count > paths.length ? [`and ${count - paths.length} more`] : [])].join('\n')}
              </details>
            )}
            <StepButtons steps={steps} />
            {sites && (rule || wantsProfile(warning)) && (
              <Group mt="xs" gap="xs">
                {rule && <AddRule rule={rule} sites={sites} />}
                {wantsProfile(warning) && <AddProfile sites={sites} />}
              </Group>
            )}
          </Notice>
        );
      })}
    </Stack>
  );
}
