const unicodeEscape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** The ways in which an address is written down. A token lists the ones to apply, in order. */
const SPELLINGS = new Map<string, (url: string) => string>([
  ['relative', (url) => url.replace(/^https?:/, '')],
  ['path', (url) => url.replace(/^(https?:)?\/\/[^/]*/, '')],
  ['percent', (url) => url.replace(/[^!-~]+/g, (run) => encodeURIComponent(run.toWellFormed()))],
  ['json', (url) => url.replace(/[\\/]/g, '\\$&')],
  ['ascii', (url) => url.replace(/[^ -~]/g, unicodeEscape)],
  ['url', (url) => encodeURIComponent(url.toWellFormed())],
  ['lower', (url) => url.replace(/%[0-9A-F]{2}/g, (escaped) => escaped.toLowerCase())],
]);

export const isSpelling = (name: string): boolean => SPELLINGS.has(name);

export function applyEscapes(url: string, spelling: readonly string[]): string {
  return spelling.reduce((text, name) => SPELLINGS.get(name)?.(text) ?? text, url);
}
