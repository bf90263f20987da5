import type { ReactNode } from 'react';
import { Page } from '../parts/Page.tsx';
import { StepList } from '../parts/StepList.tsx';

const STEPS = ['Connect', 'Choose content', 'Remote', 'First commit'] as const;

export function Steps({ at, children }: { at: (typeof STEPS)[number]; children: ReactNode }) {
  return (
    <Page
      title="Add a site"
      lead="Galley keeps a history of its content, and can carry changes to other sites."
      width={720}
    >
      <StepList steps={STEPS} at={at} />
      {children}
    </Page>
  );
}
