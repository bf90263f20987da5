import { pipeline, Readable } from 'node:stream';
import { GalleyError } from '@galley/errors';
import { cutShort, damaged } from '../refusal.ts';
import { bytesAt, type Member, type SourceFile } from './files.ts';

const BLOCK = 512;

export async function* tarMembers(file: SourceFile): AsyncGenerator<Member> {
  const end = await bytesAt(file, Math.max(0, file.size - 2 * BLOCK), file.size);
  if (file.size % BLOCK !== 0 || end.some(Boolean)) throw cutShort(file.name, 'it lacks the mark of its end');
  const extract = (await import('tar-stream')).default.extract();
  pipeline(file.read(), extract as unknown as NodeJS.WritableStream, () => {});
  const unreadable = (error: unknown) =>
    error instanceof GalleyError ? error : damaged(file.name, (error as Error).message.replace(/\.$/, ''));
  try {
    for await (const entry of extract) {
      const { name, type, size = 0 } = entry.header;
      const kind = type === 'file' ? 'file' : type === 'directory' ? 'folder' : 'link';
      async function* chunks() {
        try {
          yield* entry as AsyncIterable<Buffer>;
        } catch (error) {
          throw unreadable(error);
        }
      }
      yield { path: name, kind, size, chunks };
      entry.resume();
    }
  } catch (error) {
    throw unreadable(error);
  }
}

/** The same files give the same bytes. */
export async function* packTar(files: Iterable<SourceFile>): AsyncGenerator<Buffer> {
  const pack = (await import('tar-stream')).default.pack();
  const fill = async () => {
    for (const { name, size, read } of files) {
      await new Promise<void>((resolve, reject) => {
        const entry = pack.entry({ name, size, mtime: new Date(0) }, (error) => (error ? reject(error) : resolve()));
        Readable.from(read())
          .on('error', reject)
          .pipe(entry.on('error', reject) as unknown as NodeJS.WritableStream);
      });
    }
    pack.finalize();
  };
  fill().catch((error) => pack.destroy(error));
  yield* pack as AsyncIterable<Buffer>;
}
