import { createCipheriv, createDecipheriv, createHash, randomBytes } from 'node:crypto';
import { accessSync, existsSync, linkSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { GalleyError } from '@galley/errors';

const REFERENCE = 'env:';
/** Any other variable, and these two, may hold what not even an admin is meant to read. */
const MAY_BE_NAMED = /^GALLEY_(?!TOKEN$|SECRET_KEY$)[A-Z0-9_]+$/;
const ACCESS_TOKEN = /galley_[\w-]{43}/g;
/** Anything shorter would be found in innocent text. */
const SHORTEST_SCRUBBED = 8;

/** Whether a secret is given as `env:NAME`, in which case only the name is stored. */
export const isSecretReference = (given: string): boolean => given.startsWith(REFERENCE);

/** Encrypts credentials with AES-256-GCM, under a given key or one kept in a file that only its owner can read. */
export class Secrets {
  #key: Buffer | undefined;
  readonly #known = new Set<string>();

  constructor(
    private readonly keyFile: string,
    private readonly givenKey: string | undefined,
    private readonly environment: Record<string, string | undefined> = {},
  ) {
    if (givenKey) this.remember(givenKey);
  }

  /** The secret itself, or the one that a reference names. */
  resolve(given: string): string {
    if (!isSecretReference(given)) return this.remember(given);
    const name = given.slice(REFERENCE.length);
    if (!MAY_BE_NAMED.test(name)) {
      const message =
        'A reference must name a variable that starts with GALLEY_, other than GALLEY_TOKEN and GALLEY_SECRET_KEY.';
      throw new GalleyError({
        code: 'invalid_reference',
        kind: 'usage',
        message,
        hint: 'Write it as env:GALLEY_GIT_TOKEN.',
      });
    }
    const value = this.environment[name]?.trim();
    if (value) return this.remember(value);
    const hint = 'Set it wherever Galley runs, or enter the credential itself.';
    throw new GalleyError({
      code: 'unset_reference',
      message: `A credential refers to ${name}, which is not set.`,
      hint,
    });
  }

  /** Marks a secret as one to scrub, and returns it. */
  remember(secret: string): string {
    if (secret.length < SHORTEST_SCRUBBED) return secret;
    this.#known.add(secret).add(JSON.stringify(secret).slice(1, -1)).add(encodeURIComponent(secret.toWellFormed()));
    return secret;
  }

  scrub(text: string): string {
    return [...this.#known].reduce((rest, secret) => rest.replaceAll(secret, '***'), text.replace(ACCESS_TOKEN, '***'));
  }

  /** A site or a host may quote a credential back in its refusal. */
  scrubbed(error: GalleyError): GalleyError {
    const message = this.scrub(error.message);
    return message === error.message ? error : new GalleyError({ ...error.toJSON(), message, details: undefined });
  }

  seal(secret: string): string {
    const nonce = randomBytes(12);
    const cipher = createCipheriv('aes-256-gcm', this.#loadKey(), nonce);
    const body = Buffer.concat([cipher.update(secret), cipher.final()]);
    return ['v1', ...[nonce, cipher.getAuthTag(), body].map((part) => part.toString('base64url'))].join('.');
  }

  open(sealed: string): string {
    return this.resolve(this.asGiven(sealed));
  }

  /** Leaves a reference as it is. */
  asGiven(sealed: string): string {
    const [nonce, tag, body] = sealed
      .split('.')
      .slice(1)
      .map((part) => Buffer.from(part, 'base64url'));
    try {
      // Reading must not make a key, or a lost one could not be put back while the service runs.
      if (!this.#key && !this.givenKey) accessSync(this.keyFile);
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
