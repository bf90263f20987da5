import { createReadStream, createWriteStream, mkdirSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { GalleyError } from '@galley/errors';

const PRIVATE = { flags: 'wx', mode: 0o600, flush: true };

export const badArchive = (file: string, reason: string): GalleyError =>
  new GalleyError({
    code: 'bad_backup',
    message: `${file} is not a whole backup of Galley: ${reason}. Nothing was restored.`,
    hint: 'Give a file that `galley backup create` wrote.',
  });

/** Streams what a folder holds into a new .tar.gz that only its owner can read. */
export async function packFolder(folder: string, file: string): Promise<void> {
  const pack = (await import('tar-stream')).pack();
  const addAll = async () => {
    for (const name of (readdirSync(folder, { recursive: true }) as string[]).sort()) {
      const stats = statSync(path.join(folder, name));
      const header = { name: name.replaceAll(path.sep, '/'), mtime: stats.mtime };
      if (stats.isDirectory()) pack.entry({ ...header, type: 'directory', mode: 0o700 });
      else {
        // A file that is appended to may grow meanwhile, since it is a link to the one in use.
        const bytes =
          stats.size > 0 ? createReadStream(path.join(folder, name), { end: stats.size - 1 }) : Readable.from([]);
        await pipeline(bytes, pack.entry({ ...header, size: stats.size, mode: 0o600 }));
      }
    }
    pack.finalize();
  };
  addAll().catch((error) => pack.destroy(error));
  // Packs are compressed already.
  await pipeline(pack, createGzip({ level: 1 }), createWriteStream(file, PRIVATE));
}

/** Writes only plain files and folders, and only those whose names are allowed. gzip's checksum covers every byte. */
export async function unpackFolder(file: string, folder: string, isAllowed: (name: string) => boolean): Promise<void> {
  const extract = (await import('tar-stream')).extract();
  const writeAll = async () => {
    for await (const entry of extract) {
      const { type, name } = entry.header;
      const parts = name.split('/').filter((part) => part !== '' && part !== '.');
      const isPlain = (type === 'file' || type === 'directory') && !parts.includes('..') && !/[\\\0]/.test(name);
      if (!isPlain || (parts.length > 0 && !isAllowed(parts.join('/'))))
        throw badArchive(file, `it has ${JSON.stringify(name)}`);
      const target = path.join(folder, ...parts);
      mkdirSync(type === 'file' ? path.dirname(target) : target, { recursive: true });
      if (type === 'file') await pipeline(entry, createWriteStream(target, PRIVATE));
      else entry.resume();
    }
  };
  const ends = await Promise.allSettled([writeAll(), pipeline(createReadStream(file), createGunzip(), extract)]);
  const errors = ends.flatMap((end) => (end.status === 'rejected' ? [end.reason as NodeJS.ErrnoException] : []));
  if (errors.length > 0) {
    throw (
      errors.find((error) => error instanceof GalleyError || error.syscall) ??
      badArchive(file, 'it is cut short, damaged or of another kind')
    );
  }
}
