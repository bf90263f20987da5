import { useState } from 'react';

export interface ItemSelection {
  unticked: ReadonlySet<string>;
  set(items: { path: string }[], ticked: boolean): void;
}

/** Everything is ticked at first. `only` is undefined for as long as it is. */
export function useSelection(items: { path: string }[]) {
  const [unticked, setUnticked] = useState<ReadonlySet<string>>(new Set());
  const selection: ItemSelection = {
    unticked,
    set(chosen, ticked) {
      const next = new Set(unticked);
      for (const { path } of chosen) next[ticked ? 'delete' : 'add'](path);
      setUnticked(next);
    },
  };
  const ticked = items.filter(({ path }) => !unticked.has(path)).map(({ path }) => path);
  return { selection, ticked, only: ticked.length < items.length ? ticked : undefined };
}
