import { commentSection, type MetaRow } from '@galley/content';
import type { Entry, Omission } from '../entry.ts';

export interface DumpedComment {
  id: number | undefined;
  author: string;
  email: string;
  url: string;
  date: string;
  dateGmt: string;
  content: string;
  approved: string;
  type: string;
  parent: number;
  user: number;
  meta: MetaRow[];
}

export function commentEntry(comment: DumpedComment, post: number): Entry | Omission {
  const { id, author: name, user: author, approved, type, ...rest } = comment;
  const origin = { where: `comment ${id ?? `on ${post}`}`, title: name, oldId: id?.toString() };
  if (!/^[01]$/.test(approved))
    return { ...origin, reason: approved === 'spam' ? 'It is spam.' : 'It is in the trash.' };
  const rows = { ...rest, post, name, author, approved: approved === '1', type: type || 'comment' };
  // Some exports number the comments of each post from 1.
  return {
    ...origin,
    section: commentSection,
    id: `${post}-${id ?? `${rest.date} ${name}`}`,
    number: id,
    rows,
    isWhole: true,
  };
}
