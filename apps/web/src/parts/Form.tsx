import { Stack } from '@mantine/core';
import type { ReactNode } from 'react';

export interface Fields {
  /** Trimmed, and undefined if that leaves nothing. */
  text(name: string): string | undefined;
  isOn(name: string): boolean;
}

export function Form({ onSubmit, children }: { onSubmit(fields: Fields): void; children: ReactNode }) {
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        const data = new FormData(event.currentTarget);
        onSubmit({ text: (name) => String(data.get(name) ?? '').trim() || undefined, isOn: (name) => data.has(name) });
      }}
    >
      <Stack>{children}</Stack>
    </form>
  );
}
