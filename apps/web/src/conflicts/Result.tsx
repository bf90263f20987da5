import { Stack, Text, Title } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import type { Conflict, ConflictPage, Place } from '../api/types.ts';
import { contentOf } from '../content/markup.ts';
import { highlighted, PageFrame } from '../content/PageFrame.tsx';
import { Wording } from '../content/Wording.tsx';
import { isMarkup, readerFor } from './sides.ts';

interface Props {
  conflict: Conflict;
  page: ConflictPage;
  place: Place;
  /** The text of an edit that is not saved yet. */
  editing: string | undefined;
}

function markupFor({ resolution }: Conflict, { around, merged }: ConflictPage, editing: string | undefined) {
  const content = contentOf(merged);
  if (!around) return content;
  const { before, after } = around;
  if (editing !== undefined) return before + highlighted(editing) + after;
  if (!resolution) return before + highlighted('<p><i>Your choice goes here.</i></p>') + after;
  if (!content?.startsWith(before) || !content.endsWith(after)) return content;
  return before + highlighted(content.slice(before.length, content.length - after.length)) + after;
}

export function Result({ conflict, page, place, editing }: Props) {
  const [settled] = useDebouncedValue(editing, 300);
  const { resolution } = conflict;
  const markup = markupFor(conflict, page, editing === undefined ? undefined : settled);
  const { read, isCode } = readerFor(conflict, page.mentions, false);
  const value =
    resolution?.take === 'value'
      ? resolution.value
      : resolution && resolution.take !== 'both' && conflict[resolution.take];
  const text = resolution?.take === 'both' ? 'Both are kept.' : read(value) || 'Nothing: it is removed.';
  return (
    <Stack component="section" aria-label="Result" className="sheet conflict-result" p="md" gap="xs">
      <Title order={3}>Result</Title>
      {!resolution && !page.around && (
        <Text size="sm" c="dimmed">
          Your choice shows here.
        </Text>
      )}
      {resolution && !isMarkup(conflict) && (
        <div className="well">
          <div className="caption">{conflict.label}</div>
          <Wording marks={[{ mark: 'same', text }]} side="after" code={isCode} />
        </div>
      )}
      {markup && (
        <PageFrame
          label="Preview of the result"
          markup={markup}
          mentions={page.mentions}
          source={{ repo: place.repo }}
          height={520}
        />
      )}
    </Stack>
  );
}
