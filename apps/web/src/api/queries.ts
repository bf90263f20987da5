import type { EndpointName, InputOf, OutputOf } from '@galley/sync';
import {
  MutationCache,
  QueryCache,
  QueryClient,
  type UseQueryOptions,
  useMutation,
  useQuery,
} from '@tanstack/react-query';
import { ApiError, call } from './client.ts';

export const SESSION_KEY = ['session'];

function noticeSignOut(error: Error): void {
  if (error instanceof ApiError && error.status === 401) queryClient.setQueryData(SESSION_KEY, null);
}

export const queryClient: QueryClient = new QueryClient({
  queryCache: new QueryCache({ onError: noticeSignOut }),
  mutationCache: new MutationCache({ onError: noticeSignOut }),
  // A service on loopback answers when the browser says that it is offline.
  defaultOptions: { queries: { retry: false, networkMode: 'always' }, mutations: { networkMode: 'always' } },
});

export const keyOf = <Name extends EndpointName>(name: Name, input: InputOf<Name>) => ['api', name, input];

export function useApi<Name extends EndpointName>(
  name: Name,
  input: InputOf<Name>,
  options: Omit<UseQueryOptions<OutputOf<Name>>, 'queryKey' | 'queryFn'> = {},
) {
  return useQuery({ queryKey: keyOf(name, input), queryFn: ({ signal }) => call(name, input, signal), ...options });
}

/** Asks again for whatever is on screen, or for what one endpoint gave. */
export function refresh(name?: EndpointName): void {
  void queryClient.invalidateQueries({ queryKey: name ? ['api', name] : ['api'] });
}

/** For a request that changes something and answers at once. Longer work uses `useOperation`. */
export function useApiMutation<Name extends EndpointName>(name: Name, onDone?: (result: OutputOf<Name>) => void) {
  return useMutation({
    mutationFn: (input: InputOf<Name>) => call(name, input),
    onSuccess(result) {
      onDone?.(result);
      refresh();
    },
  });
}
