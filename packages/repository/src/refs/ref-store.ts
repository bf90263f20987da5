import { readdirSync, readFileSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { join, posix } from 'node:path';
import { combine, GalleyError, RETRY } from '@galley/errors';
import { ignoreMissingFile, listFolder, syncFolder } from '../disk/files.ts';
import { withLock } from '../disk/lock-file.ts';
import { withScratchFile } from '../disk/scratch.ts';
import { corrupt, isOid, type Oid } from '../objects/object.ts';
import { invalidRefName, isRefName, namesClash } from './ref-name.ts';

const MAX_SYMBOLIC_DEPTH = 5;

/** Loose refs are always read before packed-refs: `git gc` moves them in that direction, so none is missed. */
export class RefStore {
  private readonly packedPath: string;

  constructor(private readonly gitDir: string) {
    this.packedPath = join(gitDir, 'packed-refs');
  }

  read(name: string, depth = 0): Oid | undefined {
    if (name !== 'HEAD' && !isRefName(name)) throw invalidRefName(name);
    const text = ignoreMissingFile(() => readFileSync(join(this.gitDir, name), 'utf8'))?.trim();
    if (text === undefined) return this.packed().get(name);
    if (isOid(text)) return text;
    if (text.startsWith('ref: ') && depth < MAX_SYMBOLIC_DEPTH) return this.read(text.slice(5), depth + 1);
    throw corrupt(`${name} does not hold a commit ID`);
  }

  list(prefix: string): Map<string, Oid> {
    const refs = new Map<string, Oid>();
    for (const name of this.names(prefix)) {
      const oid = this.read(name);
      if (oid) refs.set(name, oid);
    }
    return refs;
  }

  async update(name: string, next: Oid | undefined, expected: Oid | undefined): Promise<void> {
    if (!isRefName(name)) throw invalidRefName(name);
    // Fails early, and keeps a ref that cannot exist from having folders made for its lock.
    this.expect(name, expected);
    if (next === expected) return;
    const path = join(this.gitDir, name);
    if (next === undefined) {
      await withLock(this.packedPath, () => withLock(path, () => this.remove(name, expected)));
      this.removeEmptyParents(name);
    } else {
      if (expected === undefined) this.refuseClash(name);
      await withScratchFile(this.gitDir, `${next}\n`, (file) =>
        withLock(path, () => {
          this.expect(name, expected);
          removeEmptyFolders(path);
          renameSync(file, path);
        }),
      );
    }
    // A new ref may sit in new folders, and each of those is an entry in its parent.
    const folders = parentsOf(name).slice(0, expected === undefined ? undefined : 1);
    await Promise.all(folders.map((folder) => syncFolder(join(this.gitDir, folder))));
  }

  private expect(name: string, expected: Oid | undefined): void {
    const actual = this.read(name);
    if (actual === expected) return;
    throw new GalleyError({
      code: 'ref_moved',
      message: `${name} was changed by another process: it is ${actual ?? 'absent'}, not ${expected ?? 'absent'}.`,
      hint: combine`${RETRY}.`,
      details: { ref: name, expected, actual },
    });
  }

  private refuseClash(name: string): void {
    const other = this.names('refs/').find((existing) => namesClash(existing, name));
    if (!other) return;
    throw new GalleyError({
      code: 'ref_name_clash',
      kind: 'usage',
      message: `${name} cannot be created while ${other} exists.`,
      hint: 'Choose a name that is not a folder of another branch, nor inside one.',
    });
  }

  /** The packed value goes first. Otherwise it would show again once the loose one had gone. */
  private async remove(name: string, expected: Oid | undefined): Promise<void> {
    this.expect(name, expected);
    if (this.packed().has(name)) {
      const records = readFileSync(this.packedPath, 'utf8').split(/(?<=\n)(?!\^)/);
      const kept = records.filter((record) => record.split('\n')[0]?.slice(41) !== name).join('');
      await withScratchFile(this.gitDir, kept, (file) => renameSync(file, this.packedPath));
      await syncFolder(this.gitDir);
    }
    rmSync(join(this.gitDir, name), { force: true });
  }

  private removeEmptyParents(name: string): void {
    for (const folder of parentsOf(name).slice(0, -2)) removeIfEmpty(join(this.gitDir, folder));
  }

  private names(prefix: string): string[] {
    const all = new Set([...this.looseNames('refs'), ...this.packed().keys()]);
    return [...all].filter((name) => name.startsWith(prefix) && isRefName(name)).sort();
  }

  private looseNames(folder: string): string[] {
    const entries = ignoreMissingFile(() => readdirSync(join(this.gitDir, folder), { withFileTypes: true })) ?? [];
    return entries.flatMap((entry) => {
      const name = `${folder}/${entry.name}`;
      return entry.isDirectory() ? this.looseNames(name) : name;
    });
  }

  private packed(): Map<string, Oid> {
    const text = ignoreMissingFile(() => readFileSync(this.packedPath, 'utf8')) ?? '';
    const lines = text.split('\n').filter((line) => /^[^#^]/.test(line));
    if (!lines.every((line) => isOid(line.slice(0, 40)))) throw corrupt('packed-refs is malformed');
    return new Map(lines.map((line) => [line.slice(41), line.slice(0, 40)]));
  }
}

/** Nearest first, down to `refs`. */
function parentsOf(name: string): string[] {
  const parent = posix.dirname(name);
  return parent === '.' ? [] : [parent, ...parentsOf(parent)];
}

/** Folders that earlier refs left behind would stand in the way of a file of the same name. */
function removeEmptyFolders(path: string): void {
  for (const name of listFolder(path)) removeEmptyFolders(join(path, name));
  removeIfEmpty(path);
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It is in use, gone already, or a file.
  }
}
