import type { ErrorReport } from '@galley/sync';
import { Code } from '@mantine/core';
import type { ReactNode } from 'react';
import { StepButtons } from './StepButtons.tsx';
import type { Tone } from './Tag.tsx';
import { withIndexKeys } from './wording.ts';

export function Notice({ tone = 'notice', title, children }: { tone?: Tone; title?: string; children?: ReactNode }) {
  return (
    <div className="notice" data-tone={tone} role={tone === 'removed' ? 'alert' : 'status'}>
      {title && <div style={{ fontWeight: 600 }}>{title}</div>}
      {children}
    </div>
  );
}

/** Commands stand between backticks in a hint that comes without advice, as those stored by 0.1.0 do. */
export function Hint({ text }: { text: string }) {
  return withIndexKeys(text.split('`')).map(([key, part]) => (key % 2 ? <Code key={key}>{part}</Code> : part));
}

export type ShownError = Pick<ErrorReport, 'message'> & Partial<Pick<ErrorReport, 'hint' | 'advice' | 'steps'>>;

export function Problem({
  error,
  withoutSteps,
  children,
}: {
  error?: ShownError | null;
  /** Where the controls for the steps are beside it. */
  withoutSteps?: boolean;
  children?: ReactNode;
}) {
  if (!error) return null;
  return (
    <Notice tone="removed" title={error.message}>
      <Hint text={error.advice ?? error.hint ?? ''} />
      {!withoutSteps && <StepButtons steps={error.steps} />}
      {children}
    </Notice>
  );
}
