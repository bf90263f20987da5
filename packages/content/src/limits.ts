import { GalleyError, orLeaveOut } from '@galley/errors';

export const MAX_ITEM_BYTES = 16 * 2 ** 20;
export const MAX_MEDIA_BYTES = 100 * 2 ** 20;
export const MAX_DEPTH = 200;

export function tooLarge(what: string, bytes: number, limit: number): GalleyError {
  return new GalleyError({
    code: 'too_large',
    message: `${what} is ${(bytes / 2 ** 20).toFixed(1)} MB, and the limit is ${limit / 2 ** 20} MB.`,
    hint: orLeaveOut('Make it smaller'),
  });
}

export function tooDeep(what: string): GalleyError {
  return new GalleyError({
    code: 'too_deep',
    message: `${what} is nested more than ${MAX_DEPTH} levels deep, which is the limit.`,
    hint: orLeaveOut('Flatten the value'),
  });
}
