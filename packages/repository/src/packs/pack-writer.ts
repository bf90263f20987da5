import { createHash } from 'node:crypto';
import { closeSync, fsync, ftruncateSync, mkdirSync, openSync, renameSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import { readAt, syncFolder } from '../disk/files.ts';
import { scratchPath, sweepScratch, withScratchFile } from '../disk/scratch.ts';
import type { Spooled } from '../disk/spool.ts';
import { compress, compressFile } from '../objects/compression.ts';
import type { ObjectType, Oid } from '../objects/object.ts';
import { encodeEntryHeader, encodePackHeader } from './pack-format.ts';
import { encodePackIndex, type IndexEntry } from './pack-index.ts';

const CHUNK = 1024 * 1024;
const TAIL = 256 * 1024;

/** A pack in the making. Nothing can see it before `install`, and after that it is whole and on disk. */
export class PackWriter {
  length = 0;
  readonly path: string;
  private fd: number;
  /** Gathers small appends, as a system call for each costs more than all the rest. */
  private readonly tail = Buffer.allocUnsafe(TAIL);
  private written = 0;

  constructor(private readonly gitDir: string) {
    sweepScratch(gitDir);
    this.path = scratchPath(gitDir);
    this.fd = openSync(this.path, 'wx+');
  }

  append(bytes: Buffer): void {
    if (this.length - this.written + bytes.length > TAIL) this.flush();
    if (bytes.length > TAIL) {
      this.write(bytes, this.written);
      this.written += bytes.length;
    } else {
      bytes.copy(this.tail, this.length - this.written);
    }
    this.length += bytes.length;
  }

  flush(): void {
    this.write(this.tail.subarray(0, this.length - this.written), this.written);
    this.written = this.length;
  }

  appendObject(oid: Oid, type: ObjectType, bytes: Uint8Array): IndexEntry {
    const offset = this.length;
    const header = encodeEntryHeader(type, bytes.length);
    const data = compress(bytes);
    try {
      this.append(header);
      this.append(data);
    } catch (error) {
      this.truncate(offset);
      throw error;
    }
    return { oid, offset, crc: crc32(data, crc32(header)) };
  }

  async appendSpooled(oid: Oid, file: Spooled): Promise<IndexEntry> {
    const offset = this.length;
    const header = encodeEntryHeader('blob', file.size);
    let crc = crc32(header);
    try {
      this.append(header);
      for await (const piece of compressFile(file)) {
        this.append(piece);
        crc = crc32(piece, crc);
      }
    } catch (error) {
      this.truncate(offset);
      throw error;
    }
    return { oid, offset, crc };
  }

  read(position: number, length: number): Buffer {
    this.flush();
    return readAt(this.fd, position, Math.max(0, Math.min(length, this.length - position)));
  }

  truncate(length: number): void {
    this.length = length;
    this.written = Math.min(this.written, length);
  }

  async checksum(end: number): Promise<Buffer> {
    const hash = createHash('sha1');
    for (let at = 0; at < end; at += CHUNK) {
      if (at > 0) await breathe();
      hash.update(this.read(at, Math.min(CHUNK, end - at)));
    }
    return hash.digest();
  }

  /** Returns the pack's name. The index is moved last, since readers ignore a pack without one. */
  async install(entries: IndexEntry[]): Promise<string> {
    this.flush();
    this.write(encodePackHeader(entries.length), 0);
    const checksum = await this.checksum(this.length);
    this.append(checksum);
    this.flush();
    ftruncateSync(this.fd, this.length);
    await promisify(fsync)(this.fd);
    this.close();
    const folder = join(this.gitDir, 'objects', 'pack');
    const name = `pack-${checksum.toString('hex')}`;
    await withScratchFile(this.gitDir, encodePackIndex(entries, checksum), (index) => {
      mkdirSync(folder, { recursive: true });
      renameSync(this.path, join(folder, `${name}.pack`));
      renameSync(index, join(folder, `${name}.idx`));
    });
    await syncFolder(folder);
    return name;
  }

  discard(): void {
    this.close();
    rmSync(this.path, { force: true });
  }

  private write(bytes: Buffer, position: number): void {
    for (let done = 0; done < bytes.length; ) {
      done += writeSync(this.fd, bytes, done, bytes.length - done, position + done);
    }
  }

  private close(): void {
    if (this.fd >= 0) closeSync(this.fd);
    this.fd = -1;
  }
}
