import type { Operation } from '@galley/sync';
import { Box, Button, Group, Text, TextInput } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import { ApiError, call } from '../api/client.ts';
import { follow, start } from '../api/operations.ts';
import type { Place } from '../api/types.ts';
import { Action } from '../parts/Action.tsx';
import { Form } from '../parts/Form.tsx';
import { Loaded } from '../parts/Loaded.tsx';
import { Problem } from '../parts/Notice.tsx';
import { Running } from '../parts/Running.tsx';
import { counted } from '../parts/wording.ts';
import { paths } from '../shell/paths.ts';
import { ImportReport } from './ImportReport.tsx';
import { ImportSettings } from './ImportSettings.tsx';
import { FORMATS, type ImportInput, type ImportResult, type ImportStepProps } from './import-draft.ts';

/** A preview that nobody waits for any more is cancelled, since the next one has to wait for it. */
async function preview(input: ImportInput, onUpdate: (operation: Operation) => void, signal: AbortSignal) {
  const started = await start('import', { ...input, dryRun: true });
  const cancel = () => void call('cancelOperation', { id: started.id }).catch(() => {});
  if (signal.aborted) cancel();
  signal.addEventListener('abort', cancel);
  const { error, result } = await follow(started, onUpdate, signal);
  if (error) throw new ApiError(error);
  return { id: started.id, result: result as ImportResult };
}

export function Preview({ draft, change, place, onBack }: ImportStepProps & { place: Place; onBack(): void }) {
  const navigate = useNavigate();
  const input = { ...place, ...draft.options };
  const [running, setRunning] = useState<Operation>();
  const query = useQuery({
    queryKey: ['import', input],
    queryFn: ({ signal }) => preview(input, setRunning, signal).finally(() => setRunning(undefined)),
    gcTime: 0,
    staleTime: Number.POSITIVE_INFINITY,
    refetchOnWindowFocus: false,
  });
  const commit = useMutation({
    mutationFn: (message: string | undefined) => start('import', { ...input, message }),
    onSuccess: ({ id }) => navigate(paths.operation(id), { replace: true }),
  });
  const [showsSettings, setShowsSettings] = useState(false);
  const counts = query.data?.result.counts;
  const changes = counts ? counts.create + counts.update : 0;
  return (
    <>
      <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
        <b>{draft.name}</b> is {draft.format ? FORMATS[draft.format] : 'another site'}. This is what importing it would
        do.
      </Text>
      <details
        open={showsSettings || query.isError}
        onToggle={({ currentTarget }) => setShowsSettings(currentTarget.open)}
      >
        <summary className="caption">Import settings</summary>
        <ImportSettings draft={draft} change={change} />
      </details>
      {query.isFetching && running ? (
        <Box className="sheet" p="lg" data-loading>
          <Running operation={running} />
        </Box>
      ) : (
        <Loaded query={query} what="the preview">
          {({ id, result }) => <ImportReport operation={id} result={result} />}
        </Loaded>
      )}
      <Form onSubmit={({ text }) => commit.mutate(text('message'))}>
        <Problem error={commit.error} />
        <Group align="flex-end" gap="xs">
          <TextInput
            flex={1}
            name="message"
            label="What is this, for the history?"
            placeholder="Left empty, Galley writes a summary."
          />
          <Button variant="default" onClick={onBack}>
            Back
          </Button>
          <Action
            type="submit"
            loading={commit.isPending}
            unless={(!counts && 'There is no preview yet.') || (changes === 0 && 'The import would change nothing.')}
          >
            {counts ? `Commit ${counted(changes, 'item')}` : 'Commit'}
          </Action>
        </Group>
      </Form>
    </>
  );
}
