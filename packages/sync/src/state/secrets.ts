import { createCipheriv, createDecipheriv, createHash, randomBytes } from 'node:crypto';
import { existsSync, linkSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { GalleyError } from '@galley/errors';

/** Encrypts credentials with AES-256-GCM, under a given key or one kept in a file that only its owner can read. */
export class Secrets {
  #key: Buffer | undefined;

  constructor(
    private readonly keyFile: string,
    private readonly givenKey: string | undefined,
  ) {}

  seal(secret: string): string {
    const nonce = randomBytes(12);
    const cipher = createCipheriv('aes-256-gcm', this.#loadKey(), nonce);
    const body = Buffer.concat([cipher.update(secret), cipher.final()]);
    return ['v1', ...[nonce, cipher.getAuthTag(), body].map((part) => part.toString('base64url'))].join('.');
  }

  open(sealed: string): string {
    const [nonce, tag, body] = sealed
      .split('.')
      .slice(1)
      .map((part) => Buffer.from(part, 'base64url'));
    try {
      const decipher = createDecipheriv('aes-256-gcm', this.#loadKey(), nonce as Buffer).setAuthTag(tag as Buffer);
      return Buffer.concat([decipher.update(body as Buffer), decipher.final()]).toString();
    } catch {
      throw new GalleyError({
        code: 'wrong_secret_key',
        message: 'A stored credential was encrypted with another key.',
        hint: `Restore ${this.keyFile} or GALLEY_SECRET_KEY, or enter the credential again.`,
      });
    }
  }

  #loadKey(): Buffer {
    this.#key ??= createHash('sha256')
      .update(this.givenKey ?? this.#keyFromFile())
      .digest();
    return this.#key;
  }

  #keyFromFile(): string {
    if (!existsSync(this.keyFile)) {
      // A link appears whole or not at all, and fails if another process was first.
      const draft = `${this.keyFile}.${randomBytes(6).toString('hex')}`;
      writeFileSync(draft, `${randomBytes(32).toString('hex')}\n`, { mode: 0o600, flush: true });
      try {
        linkSync(draft, this.keyFile);
      } catch (error) {
        if (!existsSync(this.keyFile)) throw error;
      } finally {
        rmSync(draft);
      }
    }
    return readFileSync(this.keyFile, 'utf8').trim();
  }
}
