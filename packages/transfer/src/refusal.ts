import { GalleyError, type Guidance } from '@galley/errors';

/** Ends an import before anything is committed. */
export const refusal = (code: string, message: string, hint: string | Guidance): GalleyError =>
  new GalleyError({ code, message: `${message} Nothing was imported.`, hint });

export const cutShort = (name: string, how: string): GalleyError =>
  refusal('truncated_file', `${name} is cut short: ${how}.`, 'Export or download it again.');

export const damaged = (name: string, how: string) =>
  refusal('damaged_archive', `${name} is damaged: ${how}.`, 'Make or download it again.');

/** A value that cannot be read. It costs its row, and the import goes on. */
export class BadValue extends Error {}

/** A value for a message: on one line, and short. */
export const quoted = (value: string): string => JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
