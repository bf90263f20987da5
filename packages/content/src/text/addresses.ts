import { spell } from './spellings.ts';
import type { Span } from './tokens.ts';

/** Most specific first. Each is a token's kind. */
export const ADDRESS_NAMES = ['uploads', 'content', 'includes', 'admin', 'home'] as const;

/** Absolute URLs with no final slash. */
export type Addresses = Record<(typeof ADDRESS_NAMES)[number], string>;

const ENCODINGS = [[], ['json'], ['json', 'json'], ['json', 'json', 'json'], ['url'], ['url', 'lower'], ['url', 'url']];

// What would make the address part of another one: stg.test.example.org, stg.test:8080, /blog-two.
const CONTINUES = /[\w-]|\.[a-z0-9]|(?::|%3A|%253A)\d/iy;

interface Form {
  name: string;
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

  constructor(readonly addresses: Addresses) {
    this.#forms = ADDRESS_NAMES.flatMap((name) =>
      [[], ['relative']].flatMap((start) =>
        ENCODINGS.map((encoding) => {
          const spelling = [...start, ...encoding];
          const url = addresses[name];
          const beforeHost = spell(url.slice(0, url.indexOf('//') + 2), spelling);
          return { name, spelling, text: spell(url, spelling), hostAt: beforeHost.length };
        }),
      ),
    );
    const hosts = new Set(Object.values(addresses).map(hostOf));
    this.#hosts = new RegExp([...hosts].map(escapeRegExp).join('|'), 'gi');
    this.#uploadPaths = [['path'], ['path', 'json']]
      .filter((spelling) => spell(addresses.uploads, spelling) !== '')
      .map((spelling) => {
        const path = escapeRegExp(spell(addresses.uploads, spelling));
        return [new RegExp(`(?<=^|["'(\\s,])${path}(?=\\\\?/)`, 'g'), spelling];
      });
  }

  /** `leftover` is a place where the site's host is part of a link that is in no known spelling. */
  find(text: string): { spans: Span[]; leftover: string | undefined } {
    const spans: Span[] = [];
    let leftover: string | undefined;
    for (const { index, 0: host } of text.matchAll(this.#hosts)) {
      const form = this.#forms.find((form) => standsAt(text, form, index - form.hostAt));
      if (form) {
        const start = index - form.hostAt;
        spans.push({ start, end: start + form.text.length, token: { kind: form.name, spelling: form.spelling } });
      } else if (leftover === undefined && isLink(text, index, index + host.length)) {
        leftover = text.slice(Math.max(0, index - 12), index + host.length + 12);
      }
    }
    for (const [pattern, spelling] of this.#uploadPaths) {
      for (const { index, 0: path } of text.matchAll(pattern)) {
        spans.push({ start: index, end: index + path.length, token: { kind: 'uploads', spelling } });
      }
    }
    return { spans, leftover };
  }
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
