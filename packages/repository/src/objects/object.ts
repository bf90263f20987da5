import { createHash, type Hash } from 'node:crypto';
import { cli, GalleyError, guidance } from '@galley/errors';

export type Oid = string;
export type ObjectType = 'commit' | 'tree' | 'blob' | 'tag';

export interface ObjectHeader {
  type: ObjectType;
  size: number;
}

export interface GitObject {
  type: ObjectType;
  bytes: Buffer;
}

export interface ObjectSource {
  has(oid: Oid): boolean;
  read(oid: Oid, type: ObjectType): Buffer;
}

export const isOid = (text: string): boolean => /^[0-9a-f]{40}$/.test(text);

export function toBytes(content: Uint8Array | string): Uint8Array {
  return typeof content === 'string' ? Buffer.from(content) : content;
}

export function objectHash({ type, size }: ObjectHeader): Hash {
  return createHash('sha1').update(`${type} ${size}\0`);
}

export function objectId(type: ObjectType, bytes: Uint8Array): Oid {
  return objectHash({ type, size: bytes.length }).update(bytes).digest('hex');
}

export function blobId(bytes: Uint8Array | string): Oid {
  return objectId('blob', toBytes(bytes));
}

export function expectType(oid: Oid, actual: ObjectType, expected: ObjectType): void {
  if (actual === expected) return;
  throw new GalleyError({
    code: 'wrong_object_type',
    kind: 'usage',
    message: `${oid} is a ${actual}, not a ${expected}.`,
    hint: guidance({
      advice: 'The history shows the IDs of commits.',
      hint: cli`Run ${{ action: 'show_history' }} to see the IDs of commits.`,
    }),
    details: { oid },
  });
}

export function objectMissing(oid: Oid): GalleyError {
  return new GalleyError({
    code: 'object_missing',
    kind: 'missing',
    message: `The repository does not hold the object ${oid}.`,
    hint: guidance({
      advice: 'Fetch if it was made elsewhere. Otherwise ask whoever runs Galley to check the repository.',
      hint: cli`Run ${{ action: 'fetch' }} if it was made elsewhere. Otherwise check the repository with \`git fsck\`.`,
    }),
    details: { oid },
  });
}

export function corrupt(problem: string, cause?: unknown): GalleyError {
  return new GalleyError({
    code: 'repository_corrupt',
    message: `The repository is damaged: ${problem}.`,
    hint: guidance({
      advice:
        'Whoever runs Galley can restore its folder from a backup, or move the folder away so that a pull gets it from the remote.',
      hint: cli`Restore its folder from a backup, or move the folder away and run ${{ action: 'pull' }} to get it from the remote.`,
    }),
    cause,
  });
}

/** Decoders throw plain errors, since only their caller knows whether the disk or a remote supplied the bytes. */
export function isDecodingError(error: unknown): error is Error {
  return error instanceof Error && !(error instanceof GalleyError) && !('syscall' in error);
}
