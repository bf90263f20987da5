import os from 'node:os';
import path from 'node:path';
import { type Caller, GalleyError, type InstallationOptions } from '@galley/sync';

const setting = (name: string): string | undefined => process.env[name] || undefined;

export function installationOptions(): InstallationOptions {
  return {
    dataFolder: setting('GALLEY_DATA') ?? path.join(os.homedir(), '.galley'),
    secretKey: setting('GALLEY_SECRET_KEY'),
  };
}

export const token = (): string | undefined => setting('GALLEY_TOKEN');
export const serverUrl = (): string | undefined => setting('GALLEY_SERVER');

/** From GALLEY_AUTHOR, written as in Git: `Name <address>`. */
export function author(fallback: string): Caller['actor'] {
  const given = setting('GALLEY_AUTHOR') ?? fallback;
  const [, name, email] = /^\s*([^<>]*[^<>\s])\s*(?:<([^<>]*)>)?\s*$/.exec(given) ?? [];
  if (name) return { name, email: email || 'galley@localhost' };
  const message = `GALLEY_AUTHOR is "${given}", which is not a name.`;
  throw new GalleyError({ code: 'invalid_setting', kind: 'usage', message, hint: 'Write it as: Name <address>.' });
}

export function userName(): string {
  try {
    return os.userInfo().username;
  } catch {
    // A container's user may have no entry in /etc/passwd.
    return 'Galley';
  }
}
