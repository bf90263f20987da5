import { createHash, randomBytes } from 'node:crypto';

export const newCredential = (prefix = ''): string => prefix + randomBytes(32).toString('base64url');

/** A credential of 256 random bits needs neither salt nor a slow hash. */
export const hashOf = (credential: string): string => createHash('sha256').update(credential).digest('hex');
