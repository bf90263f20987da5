import { createReadStream, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { GalleyError } from '@galley/errors';
import { type Files, isLitter, MAX_IMPORT_BYTES, pastLimit, type SourceFile } from '@galley/transfer';

function diskFile(file: string, name: string): SourceFile {
  const { size } = statSync(file);
  async function* read(start = 0, end = size) {
    if (end > start) yield* createReadStream(file, { start, end: end - 1 }) as AsyncIterable<Buffer>;
  }
  return { name, size, read };
}

/** A file, or all the files of a folder. Symbolic links inside a folder are reported and not followed. */
export function openPath(place: string, name: string, onLink: (path: string) => void): SourceFile | Files {
  const stats = statSync(place, { throwIfNoEntry: false });
  if (!stats?.isFile() && !stats?.isDirectory()) {
    const message = stats ? `${place} is neither a file nor a folder.` : `There is no file or folder ${place}.`;
    throw new GalleyError({ code: 'no_such_file', kind: 'missing', message, hint: 'Check the path.' });
  }
  if (stats.size > MAX_IMPORT_BYTES) throw pastLimit(name, MAX_IMPORT_BYTES);
  if (stats.isFile()) return diskFile(place, name);

  const files = new Map<string, SourceFile>();
  const folders = [''];
  for (const folder of folders) {
    for (const entry of readdirSync(path.join(place, folder), { withFileTypes: true })) {
      const inner = folder + entry.name;
      if (isLitter(entry.isDirectory() ? `${inner}/` : inner)) continue;
      if (entry.isDirectory()) folders.push(`${inner}/`);
      else if (entry.isFile()) files.set(inner, diskFile(path.join(place, inner), inner));
      else onLink(inner);
    }
  }
  return files;
}
