import { Button, Group, Textarea } from '@mantine/core';
import { getHotkeyHandler } from '@mantine/hooks';
import { useState } from 'react';
import type { Conflict } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { type Draft, isText, textOf } from './draft.ts';

interface Props {
  conflict: Conflict;
  draft: Draft;
  isSaving: boolean;
  onChange(draft: Draft | undefined): void;
  onSave(value: unknown): void;
}

export function Editor({ conflict, draft, isSaving, onChange, onSave }: Props) {
  const [error, setError] = useState<string>();
  function save(): void {
    setError(undefined);
    try {
      onSave(isText(conflict) ? textOf(draft) : JSON.parse(draft.text));
    } catch (cause) {
      setError(
        `This value has to be JSON. Switch on Markup to see the two versions that way. ${(cause as Error).message}`,
      );
    }
  }
  const isCode = !isText(conflict) || draft.text.includes('<!-- wp:');
  return (
    <div>
      <Textarea
        label={conflict.kind === 'same_slug' ? 'Another slug for the second item' : 'Your version'}
        autoFocus
        autosize
        minRows={3}
        maxRows={16}
        styles={{
          input: isCode ? { fontFamily: 'var(--mantine-font-family-monospace)' } : { font: '16px/1.5 var(--serif)' },
        }}
        value={draft.text}
        error={error}
        onChange={(event) => onChange({ ...draft, text: event.target.value })}
        onKeyDown={getHotkeyHandler([['mod+Enter', save]])}
      />
      <Group gap="xs" mt="xs">
        <Action loading={isSaving} onClick={save}>
          Use my version
        </Action>
        <Button variant="default" onClick={() => onChange(undefined)}>
          Discard
        </Button>
        {draft.shell && (
          <Button variant="subtle" onClick={() => onChange({ ...draft, text: textOf(draft), shell: undefined })}>
            Edit the block’s markup
          </Button>
        )}
      </Group>
    </div>
  );
}
