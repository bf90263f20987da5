import { pathOf } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { markdownText } from '@galley/hosts';
import { type CommittedItem, commitMessage } from '@galley/merge';
import type { Commit, Oid } from '@galley/repository';
import type { Branch } from '../branch/branch.ts';
import { changedReferences } from '../branch/changes.ts';
import { diffItems } from '../branch/item-diff.ts';
import { Snapshot } from '../branch/snapshot.ts';
import { counted } from '../messages/wording.ts';
import { changeBetween } from '../state/version.ts';

const MAX_ITEMS = 100;
const MAX_EDITS = 10;
/** GitHub takes 65,536 characters. */
const MAX_LENGTH = 60_000;
const VERBS = { added: 'Added', modified: 'Changed', removed: 'Removed' };

const clipped = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length - 1).toWellFormed()}…` : text;

/** The title and the description of a pull request for what the branch has done since `fork`. */
export function describeProposal(branch: Branch, fork: Oid, commits: Commit[]): { title: string; description: string } {
  const [before, after] = [new Snapshot(branch, fork), branch.snapshot];
  const changed = changedReferences(before.items, after.items);
  const items = changed.slice(0, MAX_ITEMS).map((reference) => summarize(before, after, reference));

  let room = MAX_LENGTH;
  const entries = items.map(entryOf).filter((entry) => {
    room -= entry.length + 1;
    return room > 0;
  });
  const unlisted = changed.length - entries.length;
  const itemPaths = new Set(
    changed.flatMap((reference) => [...before.pathsOf(reference), ...after.pathsOf(reference)]),
  );
  const others = [...branch.repository.changedFiles(fork, branch.head).keys()].filter((path) => !itemPaths.has(path));
  const description = [
    `This changes ${counted(changed.length, 'item')}${others.length > 0 ? ` and ${counted(others.length, 'other file')}` : ''}.`,
    '',
    ...entries,
    ...(unlisted > 0 ? [`- And ${counted(unlisted, 'more item')}`] : []),
    '',
    'Galley writes this description again at each push.',
  ].join('\n');

  const [only] = commits.length === 1 || items.length === 0 ? commits : [];
  const [subject = ''] = (only?.message.trim() || commitMessage(items, changed.length)).split('\n');
  return { title: clipped(subject, 200), description };
}

/** A file that cannot be read is still named, since the pull request may be what repairs it. */
function summarize(before: Snapshot, after: Snapshot, reference: string): CommittedItem {
  try {
    return { ...diffItems(after, before.items, after.items, [reference])[0], reference } as CommittedItem;
  } catch (error) {
    if (!(error instanceof GalleyError)) throw error;
    const change = changeBetween(before.items.get(reference), after.items.get(reference));
    return { reference, title: reference, change, summary: [] };
  }
}

function entryOf({ reference, title, change, summary }: CommittedItem): string {
  const edits = change === 'modified' ? summary : [];
  const more = edits.length - MAX_EDITS;
  return [
    `- ${VERBS[change]} **${markdownText(clipped(title, 120)) || 'Untitled'}** (${markdownText(pathOf(reference))})`,
    ...edits.slice(0, MAX_EDITS).map(({ text }) => `  - ${markdownText(clipped(text, 300))}`),
    ...(more > 0 ? [`  - And ${counted(more, 'more edit')}`] : []),
  ].join('\n');
}
