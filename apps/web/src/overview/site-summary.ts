import { useCallback, useEffect } from 'react';
import { refresh, useApi } from '../api/queries.ts';

const POLL_MS = 5000;

/** A site's cached summary. The site itself is asked only on request, or when the summary is out of date. */
export function useSiteSummary(site: string) {
  const summary = useApi('summary', { site }, { refetchInterval: POLL_MS });
  const live = useApi('status', { site }, { enabled: false });
  const { refetch, isFetching, dataUpdatedAt, errorUpdatedAt } = live;
  const check = useCallback(() => void refetch({ cancelRefetch: false }), [refetch]);
  const { stale, checkedAt } = summary.data ?? {};
  const isLiveNewer = live.error !== null && errorUpdatedAt > Date.parse(checkedAt ?? '1970');
  const isDue = (stale || checkedAt === null) && !isLiveNewer;
  const askedAt = summary.dataUpdatedAt;
  useEffect(() => {
    if (isDue && askedAt) check();
  }, [isDue, askedAt, check]);
  useEffect(() => {
    if (dataUpdatedAt || errorUpdatedAt) refresh('summary');
  }, [dataUpdatedAt, errorUpdatedAt]);
  const message = summary.data?.error;
  const hint = 'Check that the site is up. Its settings have a test of the connection.';
  const error = isLiveNewer ? live.error : message ? { message, hint } : null;
  return { summary, check, isChecking: isFetching, error };
}
