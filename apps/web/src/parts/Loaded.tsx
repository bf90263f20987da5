import { Button, Group, Loader, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Problem } from './Notice.tsx';

export function Loading({ children }: { children: ReactNode }) {
  return (
    <Group role="status" data-loading justify="center" gap="sm" py={56}>
      <Loader size="sm" />
      <Text c="dimmed">{children}</Text>
    </Group>
  );
}

interface Props<T> {
  query: { data: T | undefined; error: Error | null; isFetching: boolean; refetch(): unknown };
  /** Completes "Loading …". */
  what: string;
  /** Says nothing when a refresh of what is on screen fails. */
  quiet?: boolean;
  children(data: T): ReactNode;
}

/** What is on screen stays there when a refresh fails, with the reason above it. */
export function Loaded<T>({ query: { data, error, isFetching, refetch }, what, quiet, children }: Props<T>) {
  if (data === undefined && !error) return <Loading>Loading {what}…</Loading>;
  return (
    <>
      <Problem error={quiet && data !== undefined ? null : error}>
        <Button display="block" mt="xs" size="xs" variant="default" loading={isFetching} onClick={() => refetch()}>
          Try again
        </Button>
      </Problem>
      {data !== undefined && children(data)}
    </>
  );
}
