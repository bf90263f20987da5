import { type ObjectSource, type Oid, objectMissing } from './object.ts';
import { checkPath, fromRawName, invalidPath, isGitmodules, toRawName } from './path.ts';
import { type Entry, EXECUTABLE, encodeTree, FILE, FOLDER, isRegularFile, readTree, SUBMODULE } from './tree.ts';

/** A bare blob ID keeps a file's executable bit; `undefined` removes the file. */
export type Changes = Map<string, Oid | Entry | undefined>;

interface FolderEdit {
  files: Changes;
  folders: Map<string, FolderEdit>;
}

const emptyEdit = (): FolderEdit => ({ files: new Map(), folders: new Map() });

export function editTree(
  objects: ObjectSource,
  root: Oid | undefined,
  changes: Changes,
  addTree: (bytes: Buffer) => Oid,
): Oid {
  const rewrite = (prefix: string, oid: Oid | undefined, edit: FolderEdit): Oid | undefined => {
    const tree = readTree(objects, oid);
    const pathOf = (name: string) => prefix + fromRawName(name);
    const clash = (name: string) => invalidPath(pathOf(name), 'it would be both a file and a folder');

    // Removals, then folders, then files: one commit may turn a file into a folder, or a folder into a file.
    for (const [name, change] of edit.files) {
      if (change === undefined && tree.get(name)?.mode !== FOLDER) tree.delete(name);
    }
    for (const [name, inner] of edit.folders) {
      const old = tree.get(name);
      const isFile = old !== undefined && old.mode !== FOLDER;
      const next = rewrite(`${pathOf(name)}/`, isFile ? undefined : old?.oid, inner);
      if (next && isFile) throw clash(name);
      if (next) tree.set(name, { oid: next, mode: FOLDER });
      else if (!isFile) tree.delete(name);
    }
    for (const [name, change] of edit.files) {
      if (change === undefined) continue;
      const mode = tree.get(name)?.mode;
      if (mode === FOLDER) throw clash(name);
      tree.set(name, typeof change === 'string' ? { oid: change, mode: mode === EXECUTABLE ? mode : FILE } : change);
    }
    return tree.size > 0 ? addTree(encodeTree(tree)) : undefined;
  };

  for (const [path, change] of changes) checkChange(objects, path, change);
  return rewrite('', root, groupByFolder(changes)) ?? addTree(Buffer.alloc(0));
}

function checkChange(objects: ObjectSource, path: string, change: Oid | Entry | undefined): void {
  checkPath(path);
  if (change === undefined) return;
  const entry: Entry = typeof change === 'string' ? { oid: change, mode: FILE } : change;
  if (entry.mode !== SUBMODULE && !objects.has(entry.oid)) throw objectMissing(entry.oid);
  if (
    path
      .split('/')
      .slice(0, isRegularFile(entry) ? -1 : undefined)
      .some(isGitmodules)
  ) {
    throw invalidPath(path, '.gitmodules has to be a regular file');
  }
}

function groupByFolder(changes: Changes): FolderEdit {
  const root = emptyEdit();
  for (const [path, change] of changes) {
    const names = toRawName(path).split('/');
    const file = names.pop() as string;
    let folder = root;
    for (const name of names) {
      const inner = folder.folders.get(name) ?? emptyEdit();
      folder.folders.set(name, inner);
      folder = inner;
    }
    folder.files.set(file, change);
  }
  return root;
}
