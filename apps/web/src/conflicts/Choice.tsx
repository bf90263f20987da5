import { Check } from 'lucide-react';
import { Action, type ActionProps } from '../parts/Action.tsx';

export function Choice({ shortcut, taken, ...button }: ActionProps & { shortcut: string; taken?: boolean }) {
  return (
    <Action
      size="xs"
      variant={taken ? 'filled' : 'default'}
      aria-pressed={taken}
      aria-keyshortcuts={shortcut}
      leftSection={taken && <Check size={14} />}
      rightSection={
        <kbd className="shortcut" aria-hidden>
          {shortcut}
        </kbd>
      }
      {...button}
    />
  );
}
