import { GalleyError } from '@galley/errors';

const REFUSED_BY_GIT = /[\p{Cc} ~^:?*[\\]|\.\.|@\{|(^|\/)(\.|\/|$)|\.lock(\/|$)|\.$/u;
const REFUSED_BY_WINDOWS = /["<>|]|\.\/|(^|\/)(con|prn|aux|nul|com\d|lpt\d)($|[./])/i;
/** File names end at 255 bytes, and the name of a ref's lock is longer than the ref's. */
const MAX_BRANCH_BYTES = 240;

export function isBranchName(name: string): boolean {
  return (
    !REFUSED_BY_GIT.test(name) &&
    !REFUSED_BY_WINDOWS.test(name) &&
    !/^(-|HEAD$|@$)/.test(name) &&
    name.isWellFormed() &&
    Buffer.byteLength(name) <= MAX_BRANCH_BYTES
  );
}

export function isRefName(name: string): boolean {
  return name.startsWith('refs/') && !REFUSED_BY_GIT.test(name);
}

/** Refs are files, so `a` and `a/b` cannot both exist. */
export function namesClash(a: string, b: string): boolean {
  return a.startsWith(`${b}/`) || b.startsWith(`${a}/`);
}

export function invalidRefName(name: string): GalleyError {
  return new GalleyError({
    code: 'invalid_ref_name',
    kind: 'usage',
    message: `${JSON.stringify(name)} is not a valid name for a branch or ref.`,
    hint: 'Use letters, digits, "-" and "_", with "/" between the parts.',
  });
}
