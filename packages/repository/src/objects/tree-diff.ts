import { GalleyError } from '@galley/errors';
import type { ObjectSource, Oid } from './object.ts';
import { fromRawName, isSafeName, toRawName } from './path.ts';
import { type Entry, entryIn, FOLDER, readTree, type TreeEntry } from './tree.ts';

export interface FileChange {
  from: Entry | undefined;
  to: Entry | undefined;
}

const MAX_FOLDER_DEPTH = 1000;
/** A few trees that each name the next many times stand for billions of paths. */
const MAX_ENTRIES = 2_000_000;

function pastLimit(what: string): GalleyError {
  const hint = 'Take that commit off the branch with Git, or keep those files in another repository.';
  return new GalleyError({
    code: 'tree_too_large',
    message: `A commit has ${what}, which is more than Galley reads.`,
    hint,
  });
}

const folderOf = (entry: TreeEntry | undefined) => (entry?.mode === FOLDER ? entry.oid : undefined);
const fileOf = (entry: TreeEntry | undefined) => (entry?.mode === FOLDER ? undefined : entry);

/** Names that Git would refuse to check out, such as `..`, are left out, so no caller ever builds a path from one. */
export function diffTrees(objects: ObjectSource, fromRoot: Oid | undefined, toRoot: Oid | undefined) {
  const changes = new Map<string, FileChange>();
  let entries = 0;
  const visit = (prefix: string, fromTree: Oid | undefined, toTree: Oid | undefined, depth = 0): void => {
    if (fromTree === toTree) return;
    if (depth > MAX_FOLDER_DEPTH) throw pastLimit(`folders nested more than ${MAX_FOLDER_DEPTH} deep`);
    const before = readTree(objects, fromTree);
    const after = readTree(objects, toTree);
    for (const raw of new Set([...after.keys(), ...before.keys()])) {
      if (++entries > MAX_ENTRIES) throw pastLimit(`more than ${MAX_ENTRIES.toLocaleString('en')} files and folders`);
      const old = before.get(raw);
      const next = after.get(raw);
      if (old?.oid === next?.oid && old?.mode === next?.mode) continue;
      const name = fromRawName(raw);
      if (!isSafeName(name)) continue;
      const change = { from: fileOf(old), to: fileOf(next) };
      if (change.from || change.to) changes.set(prefix + name, change);
      visit(`${prefix}${name}/`, folderOf(old), folderOf(next), depth + 1);
    }
  };
  visit('', fromRoot, toRoot);
  return changes;
}

export function entryAt(objects: ObjectSource, root: Oid, path: string): TreeEntry | undefined {
  let entry: TreeEntry | undefined = { oid: root, mode: FOLDER };
  for (const name of path.split('/')) {
    entry = isSafeName(name) ? entryIn(objects, folderOf(entry), toRawName(name)) : undefined;
  }
  return entry;
}
