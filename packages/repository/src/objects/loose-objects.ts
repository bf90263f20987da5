import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ignoreMissingFile, listFolder, readAt } from '../disk/files.ts';
import { inflate, inflateStart, PEEK_LENGTH } from './compression.ts';
import { type GitObject, isDecodingError, isOid, type ObjectHeader, type ObjectType, type Oid } from './object.ts';

/** Objects in files of their own. Only native Git writes these. */
export class LooseObjects {
  constructor(private readonly dir: string) {}

  has(oid: Oid): boolean {
    if (!existsSync(this.path(oid))) return false;
    // Git does not sync these files, so a power cut can tear one. Calling it absent gets it written again.
    try {
      return this.read(oid) !== undefined;
    } catch (error) {
      if (isDecodingError(error)) return false;
      throw error;
    }
  }

  header(oid: Oid): ObjectHeader | undefined {
    const fd = ignoreMissingFile(() => openSync(this.path(oid), 'r'));
    if (fd === undefined) return undefined;
    try {
      return parseHeader(readAt(fd, 0, PEEK_LENGTH));
    } finally {
      closeSync(fd);
    }
  }

  read(oid: Oid): GitObject | undefined {
    const file = ignoreMissingFile(() => readFileSync(this.path(oid)));
    if (!file) return undefined;
    const { type, size, length } = parseHeader(file);
    return { type, bytes: inflate(file, length + size).bytes.subarray(length) };
  }

  startingWith(prefix: string): Oid[] {
    const folder = prefix.slice(0, 2);
    const oids = listFolder(join(this.dir, folder)).map((name) => folder + name);
    return oids.filter((oid) => isOid(oid) && oid.startsWith(prefix));
  }

  private path(oid: Oid): string {
    return `${this.dir}/${oid.slice(0, 2)}/${oid.slice(2)}`;
  }
}

function parseHeader(file: Buffer): ObjectHeader & { length: number } {
  const match = /^(commit|tree|blob|tag) (\d+)\0/.exec(inflateStart(file).toString('latin1', 0, 32));
  if (!match) throw new Error('its file has no header');
  return { type: match[1] as ObjectType, size: Number(match[2]), length: match[0].length };
}
