/** Git itself makes no deltas of larger files. A few bytes of delta could otherwise ask for gigabytes. */
export const MAX_OBJECT_IN_MEMORY = 512 * 1024 * 1024;

export function parseDeltaHeader(delta: Buffer): { baseSize: number; size: number; length: number } {
  let length = 0;
  const readSize = () => {
    let size = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = delta.readUInt8(length++);
      size += (byte & 0x7f) * scale;
      if (byte < 0x80) return size;
    }
  };
  const baseSize = readSize();
  const size = readSize();
  return { baseSize, size, length };
}

export function applyDelta(base: Buffer, delta: Buffer): Buffer {
  const { baseSize, size, length: start } = parseDeltaHeader(delta);
  if (baseSize !== base.length) throw new Error('a delta does not fit its base');
  if (!(size <= MAX_OBJECT_IN_MEMORY)) throw new Error('a delta makes an object of more than 512 MiB');
  const result = Buffer.allocUnsafe(size);
  let at = start;
  let filled = 0;

  /** Each set bit of `present` says that the next byte of a little-endian number is there and not zero. */
  const readSparse = (present: number) => {
    let value = 0;
    for (let bits = present, scale = 1; bits > 0; bits >>= 1, scale *= 256) {
      if (bits & 1) value += delta.readUInt8(at++) * scale;
    }
    return value;
  };
  const copy = (source: Buffer, from: number, length: number) => {
    if (length === 0 || from + length > source.length || filled + length > size) {
      throw new Error('a delta reaches outside its data');
    }
    filled += source.copy(result, filled, from, from + length);
  };

  while (at < delta.length) {
    const command = delta.readUInt8(at++);
    if (command & 0x80) {
      copy(base, readSparse(command & 0x0f), readSparse((command >> 4) & 7) || 0x10000);
    } else {
      copy(delta, at, command);
      at += command;
    }
  }
  if (filled !== size) throw new Error('a delta ends early');
  return result;
}
