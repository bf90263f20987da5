import { createReadStream, openSync } from 'node:fs';
import { pipeline } from 'node:stream';
import { createInflate } from 'node:zlib';
import { readAt } from '../disk/files.ts';
import { STREAM_CHUNK } from '../disk/spool.ts';
import { corrupt, isDecodingError } from '../objects/object.ts';
import { MAX_ENTRY_HEADER_LENGTH, parseEntryHeader } from './pack-format.ts';

/** Inflates an entry that is no delta. The pack is opened at once, so a repack may then remove it. */
export function streamEntry(path: string, offset: number, end: number): AsyncIterable<Buffer> {
  const fd = openSync(path, 'r');
  const start = offset + parseEntryHeader(readAt(fd, offset, MAX_ENTRY_HEADER_LENGTH), offset).length;
  const stored = createReadStream(path, { fd, start, end: end - 1, highWaterMark: STREAM_CHUNK });
  const inflated = pipeline(stored, createInflate({ chunkSize: STREAM_CHUNK }), () => {});
  return (async function* () {
    try {
      yield* inflated;
    } catch (error) {
      throw isDecodingError(error) ? corrupt(`${path} cannot be read (${error.message})`, error) : error;
    }
  })();
}
