import { isPlainPath } from '@galley/content';
import { baseName, type Files, fileAt, type SourceFile } from '../files/files.ts';
import { decodePercent } from '../text/slug.ts';

const office = (kind: string) => `application/vnd.openxmlformats-officedocument.${kind}`;

/** The types that WordPress accepts by default, under the names that it gives them. */
const TYPES: Record<string, string> = {
  'jpg jpeg jpe': 'image/jpeg',
  gif: 'image/gif',
  png: 'image/png',
  bmp: 'image/bmp',
  'tif tiff': 'image/tiff',
  webp: 'image/webp',
  avif: 'image/avif',
  ico: 'image/x-icon',
  heic: 'image/heic',
  wmv: 'video/x-ms-wmv',
  avi: 'video/avi',
  flv: 'video/x-flv',
  'mov qt': 'video/quicktime',
  'mpeg mpg mpe': 'video/mpeg',
  'mp4 m4v': 'video/mp4',
  ogv: 'video/ogg',
  webm: 'video/webm',
  mkv: 'video/x-matroska',
  '3gp 3gpp': 'video/3gpp',
  'txt srt': 'text/plain',
  csv: 'text/csv',
  tsv: 'text/tab-separated-values',
  ics: 'text/calendar',
  vtt: 'text/vtt',
  'mp3 m4a m4b': 'audio/mpeg',
  aac: 'audio/aac',
  wav: 'audio/wav',
  'ogg oga': 'audio/ogg',
  flac: 'audio/flac',
  'mid midi': 'audio/midi',
  wma: 'audio/x-ms-wma',
  rtf: 'application/rtf',
  pdf: 'application/pdf',
  tar: 'application/x-tar',
  zip: 'application/zip',
  'gz gzip': 'application/x-gzip',
  rar: 'application/rar',
  '7z': 'application/x-7z-compressed',
  psd: 'application/octet-stream',
  doc: 'application/msword',
  'pot pps ppt': 'application/vnd.ms-powerpoint',
  xls: 'application/vnd.ms-excel',
  docx: office('wordprocessingml.document'),
  xlsx: office('spreadsheetml.sheet'),
  pptx: office('presentationml.presentation'),
  ppsx: office('presentationml.slideshow'),
  odt: 'application/vnd.oasis.opendocument.text',
  odp: 'application/vnd.oasis.opendocument.presentation',
  ods: 'application/vnd.oasis.opendocument.spreadsheet',
  key: 'application/vnd.apple.keynote',
  numbers: 'application/vnd.apple.numbers',
  pages: 'application/vnd.apple.pages',
};
const BY_EXTENSION = new Map(
  Object.entries(TYPES).flatMap(([extensions, type]) => extensions.split(' ').map((one) => [one, type] as const)),
);

export const extensionOf = (path: string): string => /\.([^./]+)$/.exec(path)?.[1]?.toLowerCase() ?? '';

/** Undefined for a type that WordPress does not accept unless a plugin allows it. */
export const mimeTypeOf = (path: string): string | undefined => BY_EXTENSION.get(extensionOf(path));

/** Why a path cannot be that of an upload, if it cannot. */
export function faultOfPath(path: string): string | undefined {
  if (!isPlainPath(path)) return `Its file ${JSON.stringify(path)} is not a plain path under uploads/.`;
  return /\.(ph(p\d*|ps|t|tml|ar))(\.|$)/i.test(path) ? `Its file ${path} could run as PHP.` : undefined;
}

export const isUrl = (text: string): boolean => /^https?:\/\//i.test(text);

/** The part of an upload's URL that lies under uploads/. */
export function pathInUrl(url: string): string {
  const path = decodePercent(url.replace(/[?#].*/s, '').replace(/^\w+:\/\/[^/]*/, ''));
  return (
    (/\/(?:uploads|files)\/(?:sites\/\d+\/)?(.+)/.exec(path) ?? /(\d{4}\/\d\d\/[^/]+)$/.exec(path))?.[1] ??
    baseName(path)
  );
}

/** A path with only the characters that WordPress leaves in the name of an upload. */
export const safeUploadPath = (path: string): string =>
  path
    .normalize('NFC')
    .split('/')
    .map((part) => part.replace(/[^\p{L}\p{N}\p{M}_.]+/gu, '-').replace(/^[.-]+|-$|-(?=\.)/g, ''))
    .filter(Boolean)
    .join('/');

/** What the path of a scaled or rotated copy says of the original. */
export function originalOf(path: string): { path: string; scaled: boolean } {
  const copy = /-(scaled|rotated)(?=\.\w+$)/;
  return { path: path.replace(copy, ''), scaled: copy.exec(path)?.[1] === 'scaled' };
}

/** An upload among the files that came with a source. */
export const uploadIn = (files: Files, path: string): SourceFile | undefined =>
  ['', 'uploads/', 'wp-content/uploads/', 'media/', 'images/'].map((top) => fileAt(files, top + path)).find(Boolean);
