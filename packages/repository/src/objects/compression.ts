import { createReadStream, openSync } from 'node:fs';
import { pipeline } from 'node:stream';
import { constants, createDeflate, deflateSync, inflateSync } from 'node:zlib';
import { readAt } from '../disk/files.ts';
import { type Spooled, STREAM_CHUNK } from '../disk/spool.ts';

const SAMPLE = 16 * 1024;

/** Enough compressed input to yield an object's first few bytes, whatever code tables come before them. */
export const PEEK_LENGTH = 1024;

export function compress(bytes: Uint8Array): Buffer {
  const level = levelFor(bytes.length, (at) => bytes.subarray(at, at + SAMPLE));
  // One chunk that is sure to fit saves joining, and so copying, the output.
  return deflateSync(bytes, { chunkSize: compressedBound(bytes.length), level });
}

export function compressFile({ path, size }: Spooled): AsyncIterable<Buffer> {
  const fd = openSync(path, 'r');
  const level = levelFor(size, (at) => readAt(fd, at, SAMPLE));
  const file = createReadStream(path, { fd, highWaterMark: STREAM_CHUNK });
  return pipeline(file, createDeflate({ chunkSize: STREAM_CHUNK, level }), () => {});
}

/** Photos and videos do not shrink, and trying to shrink them is most of the time that storing them takes. */
function levelFor(size: number, sampleAt: (position: number) => Uint8Array): number {
  const isDense = size > 4 * SAMPLE && deflateSync(sampleAt(Math.floor(size / 2))).length > SAMPLE * 0.97;
  return isDense ? constants.Z_NO_COMPRESSION : constants.Z_BEST_SPEED;
}

/** What zlib never exceeds. Other compressors may. */
export function compressedBound(size: number): number {
  return size + Math.ceil(size / 1000) + 128;
}

/** The input may run past the end of the stream; `consumed` says where that was. */
export function inflate(input: Buffer, size: number): { bytes: Buffer; consumed: number } {
  // Deflate cannot do better than 1032 to 1, so a damaged size never decides how much is allocated.
  const chunkSize = Math.min(size, input.length * 1032) + 64;
  const { buffer, engine } = inflateSync(input, { chunkSize, maxOutputLength: size + 1, info: true }) as unknown as {
    buffer: Buffer;
    engine: { bytesWritten: number };
  };
  if (buffer.length !== size) throw new Error(`it holds ${buffer.length} bytes instead of ${size}`);
  return { bytes: buffer, consumed: engine.bytesWritten };
}

export function inflateStart(input: Buffer): Buffer {
  return inflateSync(input.subarray(0, PEEK_LENGTH), { finishFlush: constants.Z_SYNC_FLUSH });
}
