import { Check } from 'lucide-react';
import './steps.css';

export function StepList<Step extends string>({ steps, at }: { steps: readonly Step[]; at: Step }) {
  const current = steps.indexOf(at);
  return (
    <ol className="steps" aria-label="Steps">
      {steps.map((step, index) => (
        <li key={step} aria-current={index === current ? 'step' : undefined} data-reached={index <= current}>
          {index < current ? <Check size={14} role="img" aria-label="Done:" /> : `${index + 1}.`} {step}
        </li>
      ))}
    </ol>
  );
}
