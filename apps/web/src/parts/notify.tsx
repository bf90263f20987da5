import { notifications } from '@mantine/notifications';
import { hintFor } from './hints.ts';
import { Hint } from './Notice.tsx';

export function notify(message: string): void {
  notifications.show({ message, role: 'status' });
}

export function notifyWarning({ message }: { message: string }): void {
  notifications.show({ message, color: 'yellow', autoClose: false });
}

export function notifyFailure(error: { message: string; code?: string; hint?: string }): void {
  notifications.show({ title: error.message, message: <Hint text={hintFor(error)} />, color: 'red', autoClose: false });
}
