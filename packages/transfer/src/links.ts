import type { Addresses } from '@galley/content';
import type { Entry } from './entry.ts';

/** Names something as people do, where WordPress has an ID. */
export type Link =
  | { to: 'user'; name: string /** If not, it may be an e-mail address, and must be looked up. */; isLogin?: boolean }
  | {
      to: 'item';
      /** Of the section that it is in. */
      folder: string;
      /** An ID at the source, a slug, a path of slugs, a title or a file name. */
      name: string;
      /** Whether the name is a slug and nothing else. */
      isSlug?: boolean | undefined;
      /** What to add if there is no such item. */
      otherwise?: Entry | undefined;
    };

// Far above any real ID, yet short enough for every place where Galley looks for one.
const FIRST = 987_654_000_000_000;
const STAND_IN = /987654\d{9}/g;

/** Gives each link a number that stands in for an ID, so that rows with names go the way of rows with IDs. */
export class Links {
  readonly #links: Link[] = [];
  readonly #numbers = new Map<string, number>();

  numberOf(link: Link): number {
    const key = JSON.stringify({ ...link, otherwise: 'otherwise' in link && Boolean(link.otherwise) });
    let number = this.#numbers.get(key);
    if (number === undefined) {
      // A parser's string may be a slice that keeps a whole chunk of the file alive.
      number = FIRST + this.#links.push({ ...link, name: JSON.parse(key).name }) - 1;
      this.#numbers.set(key, number);
    }
    return number;
  }

  login(name: string): number {
    return name === '' ? 0 : this.numberOf({ to: 'user', name, isLogin: true });
  }

  at(number: number): Link | undefined {
    return this.#links[number - FIRST];
  }

  *[Symbol.iterator](): Generator<[number, Link]> {
    for (const [at, link] of this.#links.entries()) yield [FIRST + at, link];
  }

  /** Puts zero, WordPress's "none", in place of the numbers of these links. */
  without(text: string, isLost: (number: number) => boolean): string {
    return text.replace(STAND_IN, (digits) => (this.at(Number(digits)) && isLost(Number(digits)) ? '0' : digits));
  }
}

/** The addresses of a site with WordPress's usual layout. */
export function addressesAt(home: string, core = home, uploads?: string): Addresses {
  const [site, root] = [home, core].map((url) => url.replace(/\/+$/, '')) as [string, string];
  return {
    home: site,
    uploads: uploads ?? `${root}/wp-content/uploads`,
    content: `${root}/wp-content`,
    includes: `${root}/wp-includes`,
    admin: `${root}/wp-admin`,
  };
}

/** Stands in for the site of a source that has none. */
export const NO_SITE = addressesAt('https://source.invalid');

/** A name for the source that is the site at this address. */
export const nameOfSite = (url: string): string => url.replace(/^\w+:\/\/(www\.)?/i, '');
