import type { Warning } from '@galley/sync';
import { Code, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { hintFor, inWords } from './hints.ts';
import type { Tone } from './Tag.tsx';
import { counted, keyed } from './wording.ts';

export function Notice({ tone = 'notice', title, children }: { tone?: Tone; title?: string; children?: ReactNode }) {
  return (
    <div className="notice" data-tone={tone} role={tone === 'removed' ? 'alert' : 'status'}>
      {title && <div style={{ fontWeight: 600 }}>{title}</div>}
      {children}
    </div>
  );
}

/** The service's hints put commands between backticks. */
export function Hint({ text }: { text: string }) {
  return keyed(text.split('`')).map(([key, part]) => (key % 2 ? <Code key={key}>{part}</Code> : part));
}

export function Problem({
  error,
  children,
}: {
  error?: { message: string; code?: string; hint?: string } | null;
  children?: ReactNode;
}) {
  if (!error) return null;
  return (
    <Notice tone="removed" title={error.message}>
      <Hint text={hintFor(error)} />
      {children}
    </Notice>
  );
}

export function Warnings({ warnings }: { warnings: Warning[] }) {
  if (warnings.length === 0) return null;
  return (
    <Stack gap="xs">
      {warnings.map(({ message, paths, count }) => (
        <Notice key={message}>
          <Hint text={inWords(message)} />
          {count > 0 && (
            <details>
              <summary>{counted(count, 'item')}</summary>
              {[...paths, ...(count > paths.length ? [`and ${count - paths.length} more`] : [])].join('\n')}
            </details>
          )}
        </Notice>
      ))}
    </Stack>
  );
}
