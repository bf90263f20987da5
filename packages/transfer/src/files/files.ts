import { MAX_MEDIA_BYTES } from '@galley/content';
import { GalleyError } from '@galley/errors';

export const MAX_IMPORT_BYTES = 2 * 2 ** 30;

/** A file that can be read any number of times. */
export interface SourceFile {
  /** Its path in the source, with slashes. */
  name: string;
  size: number;
  read(start?: number, end?: number): AsyncIterable<Buffer>;
}

/** By path. */
export type Files = ReadonlyMap<string, SourceFile>;

/** Keeps bytes outside memory for as long as the import lasts. */
export type Keep = (name: string, chunks: AsyncIterable<Uint8Array>) => Promise<SourceFile>;

export function fileOf(name: string, content: Uint8Array | string): SourceFile {
  const bytes = Buffer.from(content);
  return {
    name,
    size: bytes.length,
    async *read(start, end) {
      yield bytes.subarray(start, end);
    },
  };
}

export async function bytesAt(file: SourceFile, start: number, end: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of file.read(start, Math.min(end, file.size))) chunks.push(chunk);
  return Buffer.concat(chunks);
}

export async function bytesOf(file: SourceFile, limit = MAX_MEDIA_BYTES): Promise<Buffer> {
  if (file.size > limit) throw pastLimit(file.name, limit);
  return bytesAt(file, 0, file.size);
}

export const pastLimit = (what: string, limit: number): GalleyError =>
  new GalleyError({
    code: 'too_large',
    message: `${what} is larger than ${limit >= 2 ** 30 ? `${limit / 2 ** 30} GB` : `${limit / 2 ** 20} MB`}, which is the limit.`,
    hint: 'Split it, or make it smaller.',
  });

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);
export const stemOf = (path: string): string => baseName(path).replace(/(?<=.)\.[^.]*$/, '');

/** Whether a path is one that a file manager or a tool left, and no content. */
export const isLitter = (path: string): boolean =>
  /(^|\/)(\.[^/]|__MACOSX\/|node_modules\/|Thumbs\.db$|desktop\.ini$)/i.test(path);

const folded = new WeakMap<Files, Map<string, SourceFile>>();
const fold = (path: string): string => path.normalize('NFC').toLowerCase();

/** The file at a path. As on the disks where most sources are made, letter case and Unicode form need not match. */
export function fileAt(files: Files, path: string): SourceFile | undefined {
  const index = folded.get(files) ?? new Map([...files].map(([name, file]) => [fold(name), file]));
  folded.set(files, index);
  return files.get(path) ?? index.get(fold(path));
}

/** The files under a folder, by their paths inside it. */
export function filesUnder(files: Files, folder: string): Files {
  if (folder === '') return files;
  const inside = [...files].filter(([path]) => path.startsWith(folder));
  return new Map(
    inside.map(([path, file]) => [path.slice(folder.length), { ...file, name: path.slice(folder.length) }]),
  );
}

export const isFile = (source: SourceFile | Files): source is SourceFile => 'read' in source;

/** Of an archive. */
export interface Member {
  path: string;
  kind: 'file' | 'folder' | 'link';
  size: number;
  chunks(): AsyncIterable<Uint8Array>;
}
