import { Readable } from 'node:stream';
import { GalleyError } from '@galley/errors';
import { refusal } from '../refusal.ts';
import { bytesAt, bytesOf, type SourceFile } from './files.ts';

const ARMOR = '-----BEGIN AGE ENCRYPTED FILE-----';

export const isEncrypted = (head: Buffer): boolean =>
  ['age-encryption.org/', ARMOR].some((mark) => head.toString('latin1').trimStart().startsWith(mark));

export interface Encryption {
  recipients?: string[] | undefined;
  passphrase?: string | undefined;
}

const webStream = (chunks: AsyncIterable<Uint8Array>) => Readable.toWeb(Readable.from(chunks)) as never;

export async function encrypt(
  chunks: AsyncIterable<Uint8Array>,
  { recipients = [], passphrase }: Encryption,
): Promise<AsyncIterable<Uint8Array>> {
  const encrypter = new (await import('age-encryption')).Encrypter();
  try {
    if (passphrase) encrypter.setPassphrase(passphrase);
    for (const recipient of recipients) encrypter.addRecipient(recipient);
  } catch {
    throw new GalleyError({
      code: 'invalid_recipient',
      kind: 'usage',
      message: passphrase ? 'age takes a passphrase or recipients, not both.' : 'A recipient is no age public key.',
      hint: 'A public key starts with age1. `age-keygen` makes a pair.',
    });
  }
  return (await encrypter.encrypt(webStream(chunks))) as unknown as AsyncIterable<Uint8Array>;
}

/** `secret` is a passphrase, or the text of an identity file. */
export async function* decrypt(file: SourceFile, secret: string): AsyncGenerator<Uint8Array> {
  const { Decrypter, armor } = await import('age-encryption');
  const decrypter = new Decrypter();
  const identities = secret.match(/^AGE-SECRET-KEY-\S+/gm) ?? [];
  try {
    if (identities.length === 0) decrypter.addPassphrase(secret);
    for (const identity of identities) decrypter.addIdentity(identity);
    if ((await bytesAt(file, 0, 200)).includes(ARMOR))
      yield await decrypter.decrypt(armor.decode((await bytesOf(file)).toString()));
    else yield* (await decrypter.decrypt(webStream(file.read()))) as unknown as AsyncIterable<Uint8Array>;
  } catch (error) {
    if (error instanceof GalleyError) throw error;
    if (/identity/i.test((error as Error).message)) {
      const what = identities.length > 0 ? 'identity' : 'passphrase';
      throw refusal('wrong_secret', `This ${what} does not open ${file.name}.`, 'Use the one that it was made for.');
    }
    throw refusal('damaged_archive', `${file.name} is damaged or cut short.`, 'Copy it again.');
  }
}
