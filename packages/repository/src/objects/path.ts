import { isUtf8 } from 'node:buffer';
import { GalleyError } from '@galley/errors';

const MAX_PATH_BYTES = 4096;
const NOT_ASCII = /\P{ASCII}/u;
const STRAY_BYTE_BASE = 0xdc00;
const STRAY_BYTE = /([\udc80-\udcff])/u;

/** macOS ignores these characters in names, so `.git` with one of them inside is still `.git`. */
const INVISIBLE = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g;
const DOT_GIT = /(^|\\)(\.git|git~1)[. ]*($|[\\:])/i;
const DOT_GITMODULES = /(^|\\)(\.gitmodules|gitmod~[1-4])[. ]*($|:)/i;

/** Bytes of a name that is not UTF-8 become lone surrogates, which `toRawName` turns back. */
export function fromRawName(raw: string): string {
  if (!NOT_ASCII.test(raw)) return raw;
  const bytes = Buffer.from(raw, 'latin1');
  if (isUtf8(bytes)) return bytes.toString();
  return raw.replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(STRAY_BYTE_BASE + byte.charCodeAt(0)));
}

export function toRawName(name: string): string {
  if (!NOT_ASCII.test(name)) return name;
  return name
    .split(STRAY_BYTE)
    .map((part, i) =>
      i % 2 ? String.fromCharCode(part.charCodeAt(0) - STRAY_BYTE_BASE) : Buffer.from(part).toString('latin1'),
    )
    .join('');
}

export function isSafeName(name: string): boolean {
  return !/^\.{0,2}$|[/\0]/.test(name) && !DOT_GIT.test(name.replace(INVISIBLE, ''));
}

export function isGitmodules(name: string): boolean {
  return DOT_GITMODULES.test(name.replace(INVISIBLE, ''));
}

export function checkPath(path: string): void {
  if (Buffer.byteLength(path) > MAX_PATH_BYTES) throw invalidPath(path, `it is longer than ${MAX_PATH_BYTES} bytes`);
  const unsafe = path.split('/').find((name) => !isSafeName(name));
  if (unsafe !== undefined) throw invalidPath(path, `Git does not allow the name ${JSON.stringify(unsafe)}`);
}

export function invalidPath(path: string, reason: string): GalleyError {
  return new GalleyError({
    code: 'invalid_path',
    kind: 'usage',
    message: `${JSON.stringify(path)} cannot be committed: ${reason}.`,
    hint: 'Give the file another name.',
    details: { path },
  });
}
