import { pointerIn } from '../media-store.ts';
import type { Oid } from '../objects/object.ts';
import { fromRawName } from '../objects/path.ts';
import { FOLDER, isRegularFile, readTree } from '../objects/tree.ts';
import { entryAt } from '../objects/tree-diff.ts';
import type { Repository } from '../repository.ts';
import type { Pointer } from './pointer.ts';

export interface LfsFile extends Pointer {
  /** One of the places where it was found. */
  path: string;
}

/** The files in LFS that `commits` have under `folders`, and the commits `except` do not. */
export function lfsFilesIn(repo: Repository, folders: string[], commits: Iterable<Oid>, except: Oid[] = []): LfsFile[] {
  const seen = new Set<Oid>();
  function* blobsIn(root: Oid, folder: string): Iterable<[path: string, blob: Oid]> {
    const trees: [Oid, string][] = [[root, folder]];
    for (const [tree, prefix] of trees) {
      if (seen.has(tree)) continue;
      seen.add(tree);
      for (const [name, entry] of readTree(repo.objects, tree)) {
        const path = `${prefix}/${fromRawName(name)}`;
        if (entry.mode === FOLDER) trees.push([entry.oid, path]);
        else if (isRegularFile(entry) && !seen.has(entry.oid) && seen.add(entry.oid)) yield [path, entry.oid];
      }
    }
  }
  const blobsOf = (commit: Oid) => {
    const { tree } = repo.readCommit(commit);
    return folders.flatMap((folder) => {
      const entry = entryAt(repo.objects, tree, folder);
      return entry?.mode === FOLDER ? [...blobsIn(entry.oid, folder)] : [];
    });
  };

  for (const commit of except) blobsOf(commit);
  const files = new Map<string, LfsFile>();
  for (const [path, blob] of [...commits].flatMap(blobsOf)) {
    const pointer = pointerIn(repo, blob);
    if (pointer) files.set(pointer.oid, { ...pointer, path });
  }
  return [...files.values()];
}
