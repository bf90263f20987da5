import type { AddressSpan } from './addresses.ts';
import { applyEscapes } from './spellings.ts';
import type { Span } from './tokens.ts';

export const withoutExtension = (path: string): string => path.replace(/\.[^./]*$/, '');

const REST_OF_LINK = /(?:[^\s"'<>()?#&,\\]|\\+\/|\\+u(?!00[23])[0-9a-f]{4}){1,600}/iy;
const SIZE_SUFFIX = /-(\d+x\d+|scaled|rotated)$/;
const CONVERTED_FROM = ['jpg', 'jpeg', 'png', 'heic'];

/** The path under uploads/ that follows an `uploads` span, decoded. */
export function linkedFile(text: string, { end, token }: Span): string | undefined {
  REST_OF_LINK.lastIndex = end;
  let path = (REST_OF_LINK.exec(text)?.[0] ?? '')
    .replace(/\\+u([0-9a-f]{4})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))
    .replace(/\\+\//g, '/');
  try {
    for (const name of [...token.spelling, 'url']) if (name === 'url') path = decodeURIComponent(path);
  } catch {
    // A stray percent sign is part of the name.
  }
  return /^\/([^?#]+\.[a-z0-9]{2,8})(?![a-z0-9])/i.exec(path)?.[1];
}

/** The originals that WordPress could have made `path` from, likeliest first. */
export function possibleOriginals(path: string): string[] {
  const extension = path.slice(withoutExtension(path).length);
  const stems = [withoutExtension(path)];
  for (let stem = stems[0] as string; SIZE_SUFFIX.test(stem); stems.push(stem)) stem = stem.replace(SIZE_SUFFIX, '');
  const base = stems.at(-1) as string;
  return [
    ...stems.map((stem) => stem + extension),
    ...(base.endsWith('-pdf') ? [`${base.slice(0, -4)}.pdf`] : []),
    ...(stems.length > 1 ? CONVERTED_FROM.map((other) => `${base}.${other}`) : []),
  ];
}

/** Widens an `uploads` span over the folder and name of `original`, leaving the size and the extension as text. */
export function fileSpan(text: string, span: AddressSpan, original: string, key: string): Span | undefined {
  const url = `${span.url}/${withoutExtension(original)}`;
  const { spelling: base } = span.token;
  const spellings = [
    base,
    [...base, 'ascii'],
    ['percent', ...base],
    ['percent', 'lower', ...base],
    base.toSpliced(base.indexOf('json') + 1, 0, 'ascii'),
  ];
  const spelling = spellings.find((spelling) => text.startsWith(applyEscapes(url, spelling), span.start));
  if (!spelling) return undefined;
  const end = span.start + applyEscapes(url, spelling).length;
  return { start: span.start, end, token: { kind: 'file', argument: key, spelling } };
}
