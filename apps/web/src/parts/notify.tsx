import { notifications } from '@mantine/notifications';
import { Hint } from './Notice.tsx';

export function notify(message: string): void {
  notifications.show({ message, role: 'status' });
}

export function notifyFailure({ message, hint = '' }: { message: string; hint?: string }): void {
  notifications.show({ title: message, message: <Hint text={hint} />, color: 'red', autoClose: false });
}
