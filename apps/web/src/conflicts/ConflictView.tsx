import { Group, Stack, Switch, Text, Title } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { ApiError, call } from '../api/client.ts';
import { keyOf, queryClient, refresh, useApi } from '../api/queries.ts';
import type { Conflict, Place } from '../api/types.ts';
import { Loaded } from '../parts/Loaded.tsx';
import { Problem } from '../parts/Notice.tsx';
import { useMissingRole } from '../session/session.ts';
import { Choice } from './Choice.tsx';
import { draftOf, textOf, useDraft } from './draft.ts';
import { Editor } from './Editor.tsx';
import { Result } from './Result.tsx';
import { choiceOf, type Merge, namesOf, type Take } from './sides.ts';
import { Versions } from './Versions.tsx';

interface Props {
  conflict: Conflict;
  merge: Merge;
  place: Place;
  onNext: (() => void) | undefined;
}

export function ConflictView({ conflict, merge, place, onNext }: Props) {
  const { id, resolution, canEdit, canKeepBoth, suggestion } = conflict;
  const query = useApi('getConflictPage', { ...place, id }, { gcTime: 0 });
  const [draft, setDraft] = useDraft(conflict);
  const [raw, setRaw] = useState(false);
  const mayDecide = !useMissingRole('editor');
  const decision = JSON.stringify(resolution);
  useEffect(() => {
    if (decision) refresh('getConflictPage');
  }, [decision]);

  const decide = useMutation({
    mutationFn: (choice: { take: Take; value?: unknown }) =>
      call('decideConflict', { ...place, id, seen: draft ? draft.seen : resolution, ...choice }),
    async onSuccess(list) {
      await queryClient.cancelQueries({ queryKey: keyOf('listConflicts', place) });
      queryClient.setQueryData(keyOf('listConflicts', place), list);
      setDraft(undefined);
    },
    onError(error) {
      if (draft && error instanceof ApiError && error.code === 'resolution_changed') {
        setDraft({ ...draft, seen: error.details?.resolution as Conflict['resolution'] });
      }
      refresh('listConflicts');
    },
  });
  const take = (take: Take) => mayDecide && !decide.isPending && decide.mutate({ take });
  const edit = () => mayDecide && canEdit && setDraft(draft ?? draftOf(conflict));
  useHotkeys(
    draft
      ? []
      : [
          ['1', () => take('ours')],
          ['2', () => take('theirs')],
          ['b', () => canKeepBoth && take('both')],
          ['s', () => suggestion !== undefined && take('suggestion')],
          ['e', edit],
          ['u', () => resolution && take('none')],
        ],
  );

  const taken = choiceOf(conflict);
  return (
    <Loaded query={query} what="the conflict">
      {(page) => (
        <div className="conflict">
          <Stack component="article" aria-label="The conflict" className="sheet" p="md" gap="sm">
            <Group justify="space-between" align="flex-start" wrap="nowrap">
              <div style={{ minWidth: 0, overflowWrap: 'anywhere' }}>
                <Title order={2}>{page.title}</Title>
                <Text size="sm" c="dimmed">
                  {conflict.label}
                </Text>
              </div>
              <Switch size="xs" label="Markup" checked={raw} onChange={() => setRaw(!raw)} />
            </Group>
            <Versions
              conflict={conflict}
              page={page}
              place={place}
              names={namesOf(conflict, merge, place.branch)}
              raw={raw}
              onTake={take}
            />
            <Problem error={decide.error} />
            {draft ? (
              <Editor
                conflict={conflict}
                draft={draft}
                isSaving={decide.isPending}
                onChange={setDraft}
                onSave={(value) => decide.mutate({ take: 'value', value })}
              />
            ) : (
              <Group gap="xs">
                <Choice
                  shortcut="B"
                  taken={taken === 'both'}
                  unless={!canKeepBoth && 'There is room for only one of the two here.'}
                  onClick={() => take('both')}
                >
                  Keep both
                </Choice>
                <Choice
                  shortcut="E"
                  taken={taken === 'value'}
                  unless={!canEdit && 'This is a choice between the two, with no text to edit.'}
                  onClick={edit}
                >
                  Write my own
                </Choice>
                {resolution && (
                  <Choice shortcut="U" onClick={() => take('none')}>
                    Undo
                  </Choice>
                )}
                {onNext && (
                  <Choice
                    shortcut="N"
                    needs="viewer"
                    ml="auto"
                    variant={resolution ? 'light' : 'default'}
                    onClick={onNext}
                  >
                    Next open
                  </Choice>
                )}
              </Group>
            )}
          </Stack>
          <Result conflict={conflict} page={page} place={place} editing={draft && textOf(draft)} />
        </div>
      )}
    </Loaded>
  );
}
