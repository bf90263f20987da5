/** What Git holds in place of a file that is in LFS. */
export interface Pointer {
  /** The SHA-256 of the file. */
  oid: string;
  size: number;
}

export const MAX_POINTER_BYTES = 1024;

const VERSION = 'https://git-lfs.github.com/spec/v1';
const PRE_RELEASE_VERSION = 'https://hawser.github.com/spec/v1';
const POINTER = /^version (\S+)\r?\noid sha256:([0-9a-f]{64})\r?\nsize (\d{1,15})\s*$/;

export const encodePointer = ({ oid, size }: Pointer): string =>
  `version ${VERSION}\noid sha256:${oid}\nsize ${size}\n`;

export function parsePointer(bytes: Buffer): Pointer | undefined {
  const [, version, oid = '', size] = POINTER.exec(bytes.toString('latin1', 0, MAX_POINTER_BYTES)) ?? [];
  const isPointer = bytes.length < MAX_POINTER_BYTES && (version === VERSION || version === PRE_RELEASE_VERSION);
  return isPointer ? { oid, size: Number(size) } : undefined;
}
