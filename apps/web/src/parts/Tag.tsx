import type { ItemChange } from '@galley/sync';
import type { ReactNode } from 'react';

export type Tone = 'plain' | 'accent' | 'added' | 'removed' | 'notice' | 'ours' | 'theirs';

export function Tag({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }) {
  return (
    <span className="tag" data-tone={tone}>
      {children}
    </span>
  );
}

const CHANGES: Record<ItemChange['change'], [Tone, string]> = {
  added: ['added', 'New'],
  modified: ['ours', 'Edited'],
  removed: ['removed', 'Removed'],
};

export function ChangeTag({ change, both }: { change: ItemChange['change']; both?: boolean }) {
  const [tone, text] = both ? (['notice', 'Both sides'] as const) : CHANGES[change];
  return <Tag tone={tone}>{text}</Tag>;
}
