import type { NextStep, Warning } from '@galley/sync';
import { notifications } from '@mantine/notifications';
import { Hint, type ShownError } from './Notice.tsx';
import { StepButtons } from './StepButtons.tsx';

export function notify(message: string): void {
  notifications.show({ message, role: 'status' });
}

function showUntilClosed(look: { color: string; title?: string }, text: string, steps: NextStep[] | undefined): void {
  const message = (
    <>
      <Hint text={text} />
      <StepButtons steps={steps} onFollow={() => notifications.hide(id)} />
    </>
  );
  const id = notifications.show({ ...look, message, autoClose: false });
}

export function notifyWarning({ message, advice, steps }: Pick<Warning, 'message' | 'advice' | 'steps'>): void {
  showUntilClosed({ color: 'yellow' }, advice ?? message, steps);
}

export function notifyFailure({ message, hint = '', advice, steps }: ShownError): void {
  showUntilClosed({ color: 'red', title: message }, advice ?? hint, steps);
}
