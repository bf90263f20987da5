import { isIP } from 'node:net';
import os from 'node:os';
import path from 'node:path';
import {
  type Caller,
  checkCadence,
  GalleyError,
  type InstallationOptions,
  type Settings,
  settings,
} from '@galley/sync';

export const DEFAULT_PORT = 4780;
const SHORTEST_TOKEN = 16;
const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];
const VARIABLES = {
  retentionDays: 'GALLEY_RETENTION_DAYS',
  publicUrl: 'GALLEY_PUBLIC_URL',
  statusEvery: 'GALLEY_STATUS_EVERY',
} satisfies Record<keyof Settings, string>;

const invalid = (message: string, hint: string) =>
  new GalleyError({ code: 'invalid_setting', kind: 'usage', message, hint });

const setting = (name: string): string | undefined => process.env[name] || undefined;

export function installationOptions(): InstallationOptions {
  return {
    dataFolder: setting('GALLEY_DATA') ?? path.join(os.homedir(), '.galley'),
    databaseUrl: setting('DATABASE_URL'),
    secretKey: setting('GALLEY_SECRET_KEY'),
    environment: process.env,
    fixedSettings: fixedSettings(),
  };
}

function fixedSettings(): Partial<Settings> {
  const entries = Object.entries(VARIABLES).flatMap(([name, variable]) => {
    const text = setting(variable);
    if (text === undefined) return [];
    const value = text === 'off' ? null : name === 'retentionDays' && /^\d+$/.test(text) ? Number(text) : text;
    const { data, error } = settings.shape[name as keyof Settings].safeParse(value);
    if (error) throw invalid(`${variable}: ${error.issues[0]?.message}.`, 'Correct the variable, or remove it.');
    return [[name, data]];
  });
  return Object.fromEntries(entries);
}

/** All are checked before the service starts. */
export async function serviceSettings() {
  const own = token();
  if (own && own.length < SHORTEST_TOKEN) {
    const hint = 'Use a long random one, as from `openssl rand -hex 32`.';
    throw invalid(`GALLEY_TOKEN is shorter than ${SHORTEST_TOKEN} characters.`, hint);
  }
  const logLevel = setting('GALLEY_LOG_LEVEL') ?? 'info';
  if (!LOG_LEVELS.includes(logLevel)) {
    throw invalid(`GALLEY_LOG_LEVEL is "${logLevel}".`, `Choose one of ${LOG_LEVELS.join(', ')}.`);
  }
  const trustProxy = setting('GALLEY_TRUST_PROXY')
    ?.split(',')
    .map((entry) => entry.trim());
  const wrong = trustProxy?.find((entry) => !isAddressOrRange(entry));
  if (wrong !== undefined) {
    throw invalid(`GALLEY_TRUST_PROXY has "${wrong}".`, 'List addresses or ranges, as in 127.0.0.1,10.0.0.0/8.');
  }
  await checkCadence(VARIABLES.statusEvery, fixedSettings().statusEvery);
  return { token: own, logLevel, trustProxy, actor: author('Galley') };
}

function isAddressOrRange(text: string): boolean {
  const [, address = '', bits = '1'] = /^([^/]+)(?:\/([1-9]\d*))?$/.exec(text) ?? [];
  return isIP(address) !== 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
}

export const token = (): string | undefined => setting('GALLEY_TOKEN');
export const serverUrl = (): string | undefined => setting('GALLEY_SERVER');

/** From GALLEY_AUTHOR, written as in Git: `Name <address>`. */
export function author(fallback: string): Caller['actor'] {
  const given = setting('GALLEY_AUTHOR') ?? fallback;
  const [, name, email] = /^\s*([^<>]*[^<>\s])\s*(?:<([^<>]*)>)?\s*$/.exec(given) ?? [];
  if (name) return { name, email: email || 'galley@localhost' };
  throw invalid(`GALLEY_AUTHOR is "${given}", which is not a name.`, 'Write it as: Name <address>.');
}

export function userName(): string {
  try {
    return os.userInfo().username;
  } catch {
    // A container's user may have no entry in /etc/passwd.
    return 'Galley';
  }
}
