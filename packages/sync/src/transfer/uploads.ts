import { randomBytes } from 'node:crypto';
import {
  createWriteStream,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { GalleyError } from '@galley/errors';
import { decrypt, type Files, isFile, MAX_IMPORT_BYTES, pastLimit, type SourceFile } from '@galley/transfer';
import { z } from 'zod';
import type { Caller } from '../operations/context.ts';
import type { Installation } from '../state/installation.ts';
import { openPath } from './disk.ts';

const KEPT_MS = 24 * 60 * 60 * 1000;

export const uploadId = z.string().regex(/^[0-9a-f]{32}$/, 'is not the ID of an upload');
export const upload = z.object({ id: uploadId, name: z.string(), size: z.int() }).meta({ id: 'Upload' });
export type Upload = z.infer<typeof upload>;

interface Note {
  name: string;
  /** Of a file or folder that is read where it lies. Only whoever works on the data folder itself can name one. */
  path?: string;
  /** Whether its sender may have Galley ask hosts of a private network for media. */
  isTrusted: boolean;
  /** Who sent it to the service. */
  sender?: string | undefined;
}

/** What waits to be imported. Each is removed a day after it was last written to. */
export class Uploads {
  readonly folder: string;

  constructor({ folder }: Installation) {
    this.folder = path.join(folder, 'uploads');
  }

  /** An empty upload, to `append` to. */
  create(name: string, { role, reach, actor }: Caller): Upload {
    const id = this.#start({ name, isTrusted: (role ?? 'admin') === 'admin' && !reach, sender: actor.name });
    writeFileSync(this.#content(id), '');
    return { id, name, size: 0 };
  }

  /** Its ID is in the log for others to see, and it carries its sender's rights. So only the sender may use it. */
  own(id: string, { actor }: Caller): string {
    const { sender = actor.name } = this.#note(id);
    if (sender === actor.name) return id;
    const [message, hint] = [`The upload ${id} is somebody else's.`, 'Send the file yourself.'];
    throw new GalleyError({ code: 'unknown_upload', kind: 'missing', message, hint });
  }

  /** Stands for a file or folder on this machine. */
  refer(place: string): string {
    const full = path.resolve(place);
    return this.#start({ name: path.basename(full), path: full, isTrusted: true });
  }

  /** A part that does not arrive whole leaves no trace, and one that is sent again replaces what follows `offset`. */
  async append(id: string, offset: number, chunks: AsyncIterable<Uint8Array>): Promise<Upload> {
    const [{ name }, file] = [this.#note(id), this.#content(id)];
    const { size } = statSync(file);
    if (offset > size) {
      const [message, hint] = [`The upload has ${size} bytes, not ${offset}.`, `Go on from offset ${size}.`];
      throw new GalleyError({ code: 'upload_gap', kind: 'usage', message, hint, details: { size } });
    }
    let end = offset;
    async function* counted() {
      for await (const chunk of chunks) {
        end += chunk.length;
        if (end > MAX_IMPORT_BYTES) throw pastLimit(name, MAX_IMPORT_BYTES);
        yield chunk;
      }
    }
    truncateSync(file, offset);
    await pipeline(counted(), createWriteStream(file, { flags: 'r+', start: offset })).catch((error) => {
      truncateSync(file, offset);
      throw error;
    });
    return { id, name, size: end };
  }

  /** Decrypts it. This is no operation, so the secret never reaches the log. */
  async unlock(id: string, secret: string): Promise<Upload> {
    const { name, source, isTrusted, sender } = this.open(id);
    const [file, next] = [this.#content(id), `${this.#content(id)}.next`];
    if (!isFile(source))
      throw new GalleyError({
        code: 'usage',
        kind: 'usage',
        message: `${name} is a folder.`,
        hint: 'Only a file can be encrypted.',
      });
    await pipeline(decrypt(source, secret), createWriteStream(next, { mode: 0o600 })).catch((error) => {
      rmSync(next, { force: true });
      throw error;
    });
    renameSync(next, file);
    const plainName = name.replace(/\.age$/i, '');
    this.#save(id, { name: plainName, isTrusted, sender });
    return { id, name: plainName, size: statSync(file).size };
  }

  open(id: string, onLink: (path: string) => void = () => {}): Note & { source: SourceFile | Files } {
    const note = this.#note(id);
    return { ...note, source: openPath(note.path ?? this.#content(id), note.name, onLink) };
  }

  remove(id: string): void {
    rmSync(path.join(this.folder, id), { recursive: true, force: true });
  }

  #start(note: Note): string {
    const id = randomBytes(16).toString('hex');
    mkdirSync(path.join(this.folder, id), { recursive: true, mode: 0o700 });
    this.#save(id, note);
    for (const other of readdirSync(this.folder)) {
      const times = [path.join(this.folder, other), this.#content(other)]
        .filter(existsSync)
        .map((one) => statSync(one, { throwIfNoEntry: false })?.mtimeMs ?? 0);
      if (Date.now() - Math.max(...times) > KEPT_MS) this.remove(other);
    }
    return id;
  }

  #content(id: string): string {
    return path.join(this.folder, id, 'content');
  }

  #save(id: string, note: Note): void {
    writeFileSync(path.join(this.folder, id, 'note.json'), JSON.stringify(note));
  }

  #note(id: string): Note {
    const file = path.join(this.folder, id, 'note.json');
    if (existsSync(file)) return JSON.parse(readFileSync(file, 'utf8'));
    const hint = 'An upload is kept for a day. Send the file again.';
    throw new GalleyError({ code: 'unknown_upload', kind: 'missing', message: `There is no upload ${id}.`, hint });
  }
}
