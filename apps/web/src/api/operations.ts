import type { EndpointName, InputOf, Operation, OutputOf } from '@galley/sync';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import { paths, placeOfSteps } from '../shell/paths.ts';
import { ApiError, call, PREFIX } from './client.ts';
import { refresh } from './queries.ts';
import type { Place } from './types.ts';

const RECONNECT_MS = 1000;

export const start = <Name extends EndpointName>(name: Name, input: InputOf<Name>) =>
  call(name, input) as Promise<unknown> as Promise<Operation>;

/** Resolves with the finished operation, or with nothing if the stream breaks first. */
function listen(id: number, onUpdate: (operation: Operation) => void, signal?: AbortSignal) {
  const events = new EventSource(`${PREFIX}/operations/${id}/events`);
  return new Promise<Operation | undefined>((resolve) => {
    events.addEventListener('progress', ({ data }) => onUpdate(JSON.parse(data)));
    events.addEventListener('end', ({ data }) => resolve(JSON.parse(data)));
    events.addEventListener('error', () => setTimeout(resolve, RECONNECT_MS));
    signal?.addEventListener('abort', () => resolve(undefined));
  }).finally(() => events.close());
}

export async function follow(
  started: Operation,
  onUpdate: (operation: Operation) => void = () => {},
  signal?: AbortSignal,
): Promise<Operation> {
  let operation = started;
  while (!operation.finishedAt) {
    onUpdate(operation);
    operation =
      (await listen(started.id, onUpdate, signal)) ?? (await call('getOperation', { id: started.id }, signal));
  }
  return operation;
}

const isAboutConflicts = (error: unknown): error is ApiError =>
  error instanceof ApiError && (error.code === 'conflicts' || error.code === 'merge_in_progress');

/** Runs an operation on a branch to its end. One that stops at conflicts leads to them. */
export function useOperation<Name extends EndpointName>(
  name: Name,
  place: Place,
  { onDone, onError }: { onDone?: (result: OutputOf<Name>) => void; onError?: (error: Error) => void } = {},
) {
  const navigate = useNavigate();
  const [running, setRunning] = useState<Operation>();
  const mutation = useMutation({
    async mutationFn(input: InputOf<Name>) {
      const { error, result } = await follow(await start(name, input), setRunning);
      if (error) throw new ApiError(error);
      return result as OutputOf<Name>;
    },
    onSuccess: (result) => onDone?.(result),
    onError: (error) =>
      isAboutConflicts(error) ? navigate(paths.conflicts(placeOfSteps(error.steps, place))) : onError?.(error),
    onSettled() {
      setRunning(undefined);
      refresh();
    },
  });
  return { ...mutation, running };
}
