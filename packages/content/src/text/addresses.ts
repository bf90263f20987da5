import { applyEscapes } from './spellings.ts';
import type { Span } from './tokens.ts';

/** Most specific first. Each is a token's kind. */
export const ADDRESS_NAMES = ['uploads', 'content', 'includes', 'admin', 'home'] as const;

/** Absolute URLs with no final slash. */
export type Addresses = Record<(typeof ADDRESS_NAMES)[number], string>;

const ENCODINGS = [[], ['json'], ['json', 'json'], ['json', 'json', 'json'], ['url'], ['url', 'lower'], ['url', 'url']];

// What would make the address part of another one: stg.test.example.org, stg.test:8080, /blog-two.
const CONTINUES = /[\w-]|\.[a-z0-9]|(?::|%3A|%253A)\d/iy;

/** A further address that content uses for the site, or for its uploads. It is exported as the site's own. */
export interface Alias {
  url: string;
  as?: 'home' | 'uploads' | undefined;
}

export interface AddressSpan extends Span {
  url: string;
}

interface Form {
  name: string;
  url: string;
  spelling: string[];
  text: string;
  hostAt: number;
}

const escapeRegExp = (text: string): string => text.replace(/[^\w]/g, '\\$&');
const hostOf = (url: string): string => /\/\/(\[[^\]]*\]|[^/:]*)/.exec(url)?.[1] ?? url;

/** Finds one site's own addresses in text. */
export class AddressFinder {
  readonly #forms: Form[];
  readonly #hosts: RegExp;
  readonly #uploadPaths: [RegExp, string[]][];

  constructor(
    readonly addresses: Addresses,
    aliases: readonly Alias[] = [],
  ) {
    const own = ADDRESS_NAMES.map((name) => ({ name, url: addresses[name] }));
    const known = [...own, ...aliases.flatMap((alias) => spellOut(alias, addresses))];
    this.#forms = known.flatMap(({ name, url }) =>
      [[], ['relative']].flatMap((start) =>
        ENCODINGS.map((encoding) => {
          const spelling = [...start, ...encoding];
          const beforeHost = applyEscapes(url.slice(0, url.indexOf('//') + 2), spelling);
          return { name, url, spelling, text: applyEscapes(url, spelling), hostAt: beforeHost.length };
        }),
      ),
    );
    // Of the forms that match at one host, the one that reaches furthest is meant, and then the one with a scheme.
    const reach = ({ text, hostAt }: Form) => text.length - hostAt;
    this.#forms.sort((a, b) => reach(b) - reach(a) || b.hostAt - a.hostAt);
    const hosts = new Set(known.map(({ url }) => hostOf(url)).sort((a, b) => b.length - a.length));
    this.#hosts = new RegExp([...hosts].map(escapeRegExp).join('|'), 'gi');
    this.#uploadPaths = [['path'], ['path', 'json']]
      .filter((spelling) => applyEscapes(addresses.uploads, spelling) !== '')
      .map((spelling) => {
        const path = escapeRegExp(applyEscapes(addresses.uploads, spelling));
        return [new RegExp(`${path}(?<=(?:^|["'(\\s,])${path})(?=\\\\?/)`, 'g'), spelling];
      });
  }

  /** `leftover` is a place where the site's host is part of a link that is in no known spelling. */
  find(text: string): { spans: AddressSpan[]; leftover: string | undefined } {
    const spans: AddressSpan[] = [];
    let leftover: string | undefined;
    for (const { index, 0: host } of text.matchAll(this.#hosts)) {
      const form = this.#forms.find((form) => standsAt(text, form, index - form.hostAt));
      if (form) {
        const start = index - form.hostAt;
        spans.push({
          start,
          end: start + form.text.length,
          url: form.url,
          token: { kind: form.name, spelling: form.spelling },
        });
      } else if (leftover === undefined && isLink(text, index, index + host.length)) {
        leftover = linkAround(text, index);
      }
    }
    for (const [pattern, spelling] of this.#uploadPaths) {
      for (const { index, 0: path } of text.matchAll(pattern)) {
        spans.push({
          start: index,
          end: index + path.length,
          url: this.addresses.uploads,
          token: { kind: 'uploads', spelling },
        });
      }
    }
    return { spans, leftover };
  }
}

function linkAround(text: string, index: number): string {
  const before = /[^\s"'<>(]*$/.exec(text.slice(Math.max(0, index - 20), index));
  return `${before}${/^[^\s"'<>)]*/.exec(text.slice(index, index + 100))}`;
}

/** An alias counts under both schemes, and an alias of the home has the same folders below it. */
function spellOut({ url, as = 'home' }: Alias, addresses: Addresses): { name: keyof Addresses; url: string }[] {
  const base = addresses[as];
  const below = ADDRESS_NAMES.filter((name) => `${addresses[name]}/`.startsWith(`${base}/`));
  const rest = url.replace(/^https?:|\/$/g, '');
  return below.flatMap((name) =>
    ['https:', 'http:'].map((scheme) => ({ name, url: scheme + rest + addresses[name].slice(base.length) })),
  );
}

function standsAt(text: string, form: Form, start: number): boolean {
  if (start < 0 || !text.startsWith(form.text, start)) return false;
  CONTINUES.lastIndex = start + form.text.length;
  return !CONTINUES.test(text);
}

function isLink(text: string, start: number, end: number): boolean {
  const before = text.slice(Math.max(0, start - 12), start);
  const after = text.slice(end, end + 8);
  if (/^([\w-]|\.[a-z0-9])/i.test(after)) return false;
  if (/(\/|2F|&#x2F;|&#47;|www\.)$/i.test(before)) return true;
  return !/[\w.@-]$/.test(before) && /^(:\d+)?\\?\//.test(after);
}
