import { idsInShortcodes } from './attributes.ts';
import { type IdMatch, type IdTarget, idsIn, type ReferenceRules } from './rules.ts';

const ESCAPES = {
  url: /%([0-9a-f]{2})/gi,
  json: /\\(?:u([0-9a-f]{4})|(.))/gis,
  html: /&(?:#x([0-9a-f]{2})|(quot|amp|lt|gt|#0?39));/gi,
};
const ENTITIES: Record<string, string> = { quot: '"', amp: '&', lt: '<', gt: '>', '#39': "'", '#039': "'" };
const unescaped = (name: string): string => ENTITIES[name.toLowerCase()] ?? (/[nrtbf]/.test(name) ? '\n' : name);

/** Decodes text in which digits stand for themselves, and tells where each character was. */
export function decodeWithOffsets(text: string, encoding: keyof typeof ESCAPES): { text: string; offsets: number[] } {
  const offsets: number[] = [];
  let [plain, at] = ['', 0];
  const copyUpTo = (end: number) => {
    plain += text.slice(at, end);
    while (at < end) offsets.push(at++);
  };
  for (const { index, 0: whole, 1: hex, 2: char = '' } of text.matchAll(ESCAPES[encoding])) {
    copyUpTo(index);
    plain += hex ? String.fromCharCode(Number.parseInt(hex, 16)) : unescaped(char);
    offsets.push(at);
    at += whole.length;
  }
  copyUpTo(text.length);
  return { text: plain, offsets };
}

const ESCAPED_SHORTCODE = /\[[\w-]{1,64}(?:\s[^[\]\\]*)?\\/;

/** The IDs in shortcodes, also in those inside JSON strings, where quotes, slashes and line breaks are escaped. */
export function idsInAnyShortcodes(raw: string, rules: ReferenceRules, depth = 0): IdMatch[] {
  if (depth === 3 || !ESCAPED_SHORTCODE.test(raw)) return idsInShortcodes(raw, rules);
  const { text, offsets } = decodeWithOffsets(raw, 'json');
  const placeOf = (at: number) => offsets[at] ?? raw.length;
  return idsInAnyShortcodes(text, rules, depth + 1).map((id) => ({
    ...id,
    start: placeOf(id.start),
    end: placeOf(id.end),
  }));
}

export const toBase64 = (text: string): string => Buffer.from(text).toString('base64');

/** Undefined unless it is text that encodes to exactly this again. */
export function fromBase64(encoded: string): string | undefined {
  const text = Buffer.from(encoded, 'base64').toString();
  return toBase64(text) === encoded ? text : undefined;
}

/** The targets for what is inside the outermost encoding. */
export function innerTargets(targets: IdTarget[]): IdTarget[] {
  const outermost = targets[0]?.encoding?.[0];
  return targets.flatMap(({ encoding: [first, ...rest] = [], innerPath, inside, to, key, prefix }): IdTarget[] => {
    if (first !== outermost) return [];
    if (rest.length > 0) return [{ to, key, prefix, encoding: rest, innerPath, inside }];
    return inside ?? [{ to, key, prefix, path: innerPath }];
  });
}

/** The IDs in decoded text such as `form=3&page=7`. */
export function idsInParameters(text: string, targets: IdTarget[]): IdMatch[] {
  return [...text.matchAll(/(?<=^|[?&])([\w.-]{1,100})=([^&]*)/g)].flatMap(({ index, 1: name = '', 2: value = '' }) => {
    const target = targets.find(({ path }) => path === name);
    return typeof target?.to === 'string' ? idsIn(value, index + name.length + 1, target.to, target.prefix) : [];
  });
}
