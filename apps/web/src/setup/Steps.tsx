import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import { Page } from '../parts/Page.tsx';
import './setup.css';

const STEPS = ['Connect', 'Choose content', 'Remote', 'First commit'] as const;

export function Steps({ at, children }: { at: (typeof STEPS)[number]; children: ReactNode }) {
  const current = STEPS.indexOf(at);
  return (
    <Page
      title="Add a site"
      lead="Galley keeps a history of its content, and can carry changes to other sites."
      width={720}
    >
      <ol className="steps" aria-label="Steps">
        {STEPS.map((step, index) => (
          <li key={step} aria-current={index === current ? 'step' : undefined} data-reached={index <= current}>
            {index < current ? <Check size={14} role="img" aria-label="Done:" /> : `${index + 1}.`} {step}
          </li>
        ))}
      </ol>
      {children}
    </Page>
  );
}
