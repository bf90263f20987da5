import { toBase64 } from './references/encodings.ts';
import { ADDRESS_NAMES, type Addresses } from './text/addresses.ts';
import { applyEscapes, isSpelling } from './text/spellings.ts';
import { badToken, printToken, replaceTokens, type Token } from './text/tokens.ts';
import { withoutExtension } from './text/upload-links.ts';

/** What an import has to know about the site that the rows are for. */
export interface TargetSite {
  addresses: Addresses;
  /** The ID of the post or term behind a reference, or of a user given as `user:LOGIN`. */
  idOf(reference: string): number | undefined;
  /** What a plugin calls the object, beside its ID. */
  publicIdOf?(reference: string): string | undefined;
  /** Where an attachment's original is, under uploads/. */
  fileOf(reference: string): string | undefined;
  /** The taxonomies whose terms posts take along. */
  taxonomies: readonly string[];
}

/** What is sent in place of a signature. Only the site can make one, so its bridge replaces this. */
const UNSIGNED = '0'.repeat(64);

export const userReference = (login: string): string => `user:${login}`;

/** Turns the site-neutral values of one item into a site's own, and keeps account of what it met. */
export class Importer {
  /** Every reference, and those of them that the site has nothing for. */
  readonly needs = new Set<string>();
  readonly unresolved = new Set<string>();
  /** For each attachment, the endings (`-300x200.jpg`) of the sizes that are linked to. */
  readonly sizes = new Map<string, Set<string>>();

  constructor(readonly site: TargetSite) {}

  /** Zero, WordPress's "none", for a reference that the site has nothing for. A number is an ID that was left as it is. */
  id(reference: string | number | undefined): number {
    if (typeof reference !== 'string') return reference ?? 0;
    return this.#resolve(reference, this.site.idOf(reference)) ?? 0;
  }

  text(text: string): string {
    return replaceTokens(text, (token, end) => this.#expand(token, text.slice(end, end + 40)));
  }

  #expand(token: Token, following: string): string {
    const { kind, argument, spelling } = token;
    if (!spelling.every(isSpelling)) throw badToken(printToken(token));
    // What a site has for these is put in before an import. One that is left has nothing.
    if (kind === 'secret' || kind === 'local') return '';
    if (kind === 'id' && argument) return String(this.id(argument));
    if (kind === 'number' && argument) return this.#resolve(argument, this.site.publicIdOf?.(argument)) ?? '0';
    if (kind === 'base64' && argument) return applyEscapes(toBase64(this.text(argument)), spelling);
    if (kind === 'signature' && argument === undefined) return UNSIGNED;
    if (kind === 'user' && argument) return String(this.id(userReference(argument)));
    if (kind === 'file' && argument) return applyEscapes(this.#fileUrl(argument, following), spelling);
    const address = ADDRESS_NAMES.find((name) => name === kind);
    if (!address || argument !== undefined) throw badToken(printToken(token));
    return applyEscapes(this.site.addresses[address], spelling);
  }

  #fileUrl(reference: string, following: string): string {
    const file = this.#resolve(reference, this.site.fileOf(reference));
    const size = /^(-(\d+x\d+|scaled|rotated|pdf))+\.[a-z0-9]+/i.exec(following)?.[0];
    if (size) this.sizes.set(reference, (this.sizes.get(reference) ?? new Set()).add(size));
    // With no attachment, the link leads nowhere, which is better than to an unrelated file of that name.
    return `${this.site.addresses.uploads}/${file === undefined ? reference : withoutExtension(file)}`;
  }

  #resolve<T>(reference: string, found: T | undefined): T | undefined {
    this.needs.add(reference);
    if (found === undefined) this.unresolved.add(reference);
    return found;
  }
}
