import type { Operation, OutputOf } from '@galley/sync';
import { useMutation } from '@tanstack/react-query';
import { ApiError, call } from '../api/client.ts';
import { follow } from '../api/operations.ts';
import { refresh } from '../api/queries.ts';
import type { Place } from '../api/types.ts';
import { notify, notifyWarning } from '../parts/notify.tsx';
import { placeName, placeOf } from '../shell/paths.ts';

/** Commits one change of rules to each branch that the sites follow, since a deploy reads those of both. */
export function useRulesChange<Given = void>(
  sites: string[],
  begin: (place: Place, given: Given) => Promise<Operation>,
  { done, onDone }: { done: string; onDone?(): void },
) {
  return useMutation({
    async mutationFn(given: Given) {
      const found = await Promise.all(sites.map((site) => call('getSite', { site })));
      for (const place of new Map(found.map((site) => [placeName(site), placeOf(site)])).values()) {
        const { error, result } = await follow(await begin(place, given));
        if (error) throw new ApiError(error);
        for (const warning of (result as OutputOf<'addRules'>).warnings) notifyWarning(warning);
      }
    },
    onSuccess() {
      notify(done);
      onDone?.();
    },
    onSettled: () => refresh(),
  });
}
