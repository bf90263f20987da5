import { useLocalStorage } from '@mantine/hooks';
import type { Conflict } from '../api/types.ts';
import { DRAFTS_KEY } from '../session/session.ts';

export interface Draft {
  text: string;
  /** The markup around the wording, when only the wording is being edited. */
  shell: [start: string, end: string] | undefined;
  /** The resolution that the edit is meant to replace. */
  seen: Conflict['resolution'];
}

const ONE_ELEMENT = /^(\s*<!-- wp:[^>]*-->\s*<(p|h[1-6]|li)(?:\s[^>]*)?>)(.*)(<\/\2>\s*<!-- \/wp:[^>]*-->\s*)$/s;

export const isText = ({ ours, theirs }: Conflict): boolean =>
  [ours, theirs].every((value) => typeof value === 'string' || value === undefined || value === null);

export function draftOf(conflict: Conflict): Draft {
  const { resolution: seen, kind } = conflict;
  if (kind === 'same_slug') return { text: seen?.take === 'value' ? String(seen.value) : '', shell: undefined, seen };
  const chosen = seen?.take === 'value' ? seen.value : seen && seen.take !== 'both' ? conflict[seen.take] : undefined;
  const value = chosen ?? conflict.suggestion ?? conflict.ours ?? conflict.theirs;
  if (!isText(conflict)) return { text: JSON.stringify(value, null, 2), shell: undefined, seen };
  const [, start, , wording, end] = ONE_ELEMENT.exec(String(value)) ?? [];
  if (!start || !end || wording === undefined || wording.includes('<!--'))
    return { text: String(value), shell: undefined, seen };
  return { text: wording, shell: [start, end], seen };
}

export const textOf = ({ text, shell }: Draft): string => (shell ? shell[0] + text + shell[1] : text);

/** An edit that is not saved yet. It is kept in the browser, so that a reload loses nothing. */
export function useDraft({ id, path, place }: Conflict): [Draft | undefined, (draft: Draft | undefined) => void] {
  const [drafts, setDrafts] = useLocalStorage<Record<string, Draft | undefined>>({
    key: DRAFTS_KEY,
    defaultValue: {},
    getInitialValueInEffect: false,
  });
  const key = `${id} ${path} ${place}`;
  return [drafts[key], (draft) => setDrafts({ ...drafts, [key]: draft })];
}

export const forgetDrafts = (): void => localStorage.removeItem(DRAFTS_KEY);
