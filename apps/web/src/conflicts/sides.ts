import type { Conflict, ConflictList, Mentions } from '../api/types.ts';
import { readable, wordingOf } from '../content/markup.ts';
import { outlineOf } from '../content/outline.ts';

export type Side = 'ours' | 'theirs';
export type Take = Side | 'both' | 'suggestion' | 'value' | 'none';
export type Merge = NonNullable<ConflictList['merge']> & { isForRelease?: boolean };

export interface SideName {
  name: string;
  /** Says where the version is, and who made it. */
  origin: string;
  time: string | undefined;
}

/** A side is named after the site that it was edited on, or else after its author. */
export function namesOf({ changedBy }: Conflict, merge: Merge, branch: string): Record<Side, SideName> {
  const places = {
    commit: { ours: 'Live on the site', theirs: `Committed to ${branch}` },
    merge: { ours: `On ${branch}`, theirs: 'Coming in' },
    revert: { ours: `On ${branch}`, theirs: 'With the commit undone' },
  }[merge.kind];
  const called = (side: Side) =>
    merge.kind === 'revert' && side === 'theirs'
      ? 'the earlier version'
      : (changedBy[side]?.site ?? changedBy[side]?.name);
  const nameOf = (side: Side): SideName => {
    const { name: author, time } = changedBy[side] ?? {};
    const alike = called('ours') === called('theirs');
    const fallback = side === 'theirs' ? 'the incoming version' : 'the local version';
    const name = alike || !called(side) ? fallback : (called(side) as string);
    const place = merge.isForRelease ? 'Edited' : places[side];
    return {
      name,
      origin: author && author !== name ? `${place}${merge.isForRelease ? '' : ','} by ${author}` : place,
      time,
    };
  };
  return { ours: nameOf('ours'), theirs: nameOf('theirs') };
}

export const isMarkup = ({ place }: Conflict): boolean => /^content(:|$)/.test(place);

const printed = (value: unknown): string =>
  typeof value === 'string' ? value : value === undefined || value === null ? '' : JSON.stringify(value, null, 2);

/** How to show the values of a conflict: as a reader sees them, unless that would hide the difference. */
export function readerFor(conflict: Conflict, mentions: Mentions, raw: boolean) {
  const plain = (value: unknown): string => {
    if (typeof value === 'string' && isMarkup(conflict)) return wordingOf(value, mentions);
    const { title, content } = (value ?? {}) as { title?: unknown; content?: unknown };
    if (typeof title !== 'string' || !Array.isArray(content))
      return outlineOf(value, (text) => readable(text, mentions));
    return `${title}\n${wordingOf(content.join('\n'), mentions)}`;
  };
  const isCode = raw || plain(conflict.ours) === plain(conflict.theirs);
  return { read: isCode ? printed : plain, isCode };
}

/** Which of the offered choices a stored resolution is. */
export function choiceOf({ resolution, suggestion }: Conflict): Take {
  if (!resolution) return 'none';
  const isSuggestion = resolution.take === 'value' && JSON.stringify(resolution.value) === JSON.stringify(suggestion);
  return isSuggestion ? 'suggestion' : resolution.take;
}
