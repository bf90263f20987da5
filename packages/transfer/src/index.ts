export type { Context, ReadOptions } from './context.ts';
export { type Mapping, mapping, plainFields } from './csv/mapping.ts';
export { openSheet } from './csv/read.ts';
export { printCsv, sampleCsv } from './csv/write.ts';
export { detect } from './detect.ts';
export { type Entry, type Facts, isOmission, type Omission, type Origin, type Reading, type Rows } from './entry.ts';
export { decrypt, encrypt } from './files/age.ts';
export {
  baseName,
  type Files,
  isFile,
  isLitter,
  type Keep,
  MAX_IMPORT_BYTES,
  pastLimit,
  type SourceFile,
} from './files/files.ts';
export { packTar } from './files/tar.ts';
export { FORMATS, type Format } from './formats.ts';
export { ImaginedSite } from './imagined-site.ts';
export { fitsJson, writeJsonPosts } from './json/write.ts';
export { addressesAt, type Link, Links, NO_SITE, nameOfSite } from './links.ts';
export { packageOf } from './package/write.ts';
export { isPushPullPath, readPushPull } from './pushpull/read.ts';
export { BadValue, quoted } from './refusal.ts';
export { datesAt, NO_DATE, parseDate, printClock } from './text/dates.ts';
export { foldName, slugOf } from './text/slug.ts';
export { looksLike } from './wordpress/signatures.ts';
export { isUrl, mimeTypeOf, pathInUrl } from './wordpress/uploads.ts';
export { fitsWxr, writeWxr } from './wxr/write.ts';
