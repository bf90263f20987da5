import { GalleyError } from '@galley/errors';

/** `{{@kind:argument|spelling|…}}` stands for something that differs between sites. A literal `{{@` is `{{@@`. */
export interface Token {
  kind: string;
  argument?: string | undefined;
  spelling: readonly string[];
}

/** A stretch of a site's text, and the token that takes its place. */
export interface Span {
  start: number;
  end: number;
  token: Token;
}

const TOKEN = /\{\{@(?:(@)|([a-z]+\d*)(?::([^{}|\n]*))?((?:\|[a-z]+){0,8})\}\})?/g;

// An argument must be inert inside block attributes, HTML and shortcodes, so that tokenized text keeps its structure.
const UNSAFE_IN_ARGUMENT = /[{}|%"'\\<>[\]\p{Cc}]/gu;

const encodeArgument = (argument: string): string =>
  argument.replace(UNSAFE_IN_ARGUMENT, (char) => `%${char.charCodeAt(0).toString(16).padStart(2, '0')}`);

const decodeArgument = (argument: string): string =>
  argument.replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));

export function printToken({ kind, argument, spelling }: Token): string {
  return `{{@${[argument === undefined ? kind : `${kind}:${encodeArgument(argument)}`, ...spelling].join('|')}}}`;
}

export const escapeTokens = (text: string): string => text.replaceAll('{{@', '{{@@');

/** Where spans overlap, the one that starts first wins. */
export function insertTokens(text: string, spans: Span[]): string {
  let result = '';
  let at = 0;
  for (const { start, end, token } of spans.sort((a, b) => a.start - b.start)) {
    if (start < at) continue;
    result += escapeTokens(text.slice(at, start)) + printToken(token);
    at = end;
  }
  return result + escapeTokens(text.slice(at));
}

/** `end` is the offset in `text` just past the token. */
export function replaceTokens(text: string, replace: (token: Token, end: number) => string): string {
  if (!text.includes('{{@')) return text;
  return text.replace(
    TOKEN,
    (whole, escaped: string | undefined, kind: string | undefined, argument: string | undefined, spelling, at) => {
      if (escaped) return '{{@';
      if (!kind) throw badToken(text.slice(at, at + 30));
      const token = { kind, argument: argument && decodeArgument(argument), spelling: spelling.split('|').slice(1) };
      return replace(token, at + whole.length);
    },
  );
}

export function badToken(text: string): GalleyError {
  return new GalleyError({
    code: 'invalid_token',
    message: `${JSON.stringify(text)} is not a token that Galley knows.`,
    hint: 'Correct it, or write {{@@ where the text itself has {{@.',
  });
}
