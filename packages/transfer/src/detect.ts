import { PROJECT_PATH } from '@galley/content';
import type { Context } from './context.ts';
import { DOCUMENT } from './documents/document-names.ts';
import type { Reading } from './entry.ts';
import {
  baseName,
  bytesAt,
  type Files,
  filesUnder,
  folderOf,
  isFile,
  type Keep,
  type SourceFile,
  stemOf,
} from './files/files.ts';
import { unpack } from './files/unpack.ts';
import type { Format } from './formats.ts';
import { refusal } from './refusal.ts';
import { glance } from './text/decode.ts';

export interface Detected {
  format: Format;
  /** For a format of one file. */
  file: SourceFile | undefined;
  files: Files;
  read(context: Context): Reading;
}

const DATA_FILE = /^[^/]*\.(xml|wxr|csv|tsv|json)$/i;
const PUSHPULL_FILE = /^(wordpress|custom|generateblocks|generatepress|wpml|translations|media)\/.*\.json$/;
const KNOWN =
  'Galley reads WXR, CSV, JSON, HTML, Markdown, and the exports of PushPull, ImpEx, WP Content Sync and its own.';

async function formatOfFolder(files: Files): Promise<Format | undefined> {
  const paths = [...files.keys()];
  if (files.has('galley-package.json') || files.has(PROJECT_PATH)) return 'package';
  if (paths.some((path) => /^chunk-\d+\/slice-\d+\.json$/i.test(path))) return 'impex';
  const sample = files.get(paths.find((path) => PUSHPULL_FILE.test(path)) ?? '');
  return sample && /"(schemaVersion|adapterVersion)"/.test(await glance(sample)) ? 'pushpull' : undefined;
}

async function formatOfFile(file: SourceFile): Promise<Format> {
  const head = (await glance(file)).trimStart();
  if (head === '') throw refusal('empty_file', `${file.name} is empty.`, 'Check the file.');
  if ((await bytesAt(file, 0, 4)).toString('hex') === 'd0cf11e0') throw spreadsheet(file.name);
  if (DOCUMENT.test(file.name)) return 'documents';
  if (/\.[ct]sv$/i.test(file.name) && !/^(<\?xml|\{\s*"|\[\s*\{)/.test(head)) return 'csv';
  if (/<rss[\s>]/i.test(head) && !/^[{[]/.test(head)) return 'wxr';
  if (/^(\{|\[\s*[{\]])/.test(head) || /\.json$/i.test(file.name))
    return /^\{(?!\s*"posts")/.test(head) && /"(schema_version|records)"\s*:/.test(head) ? 'content-sync' : 'json';
  if (/^<(!doctype html|html)/i.test(head) && /\.(xml|wxr)$/i.test(file.name))
    throw refusal(
      'unknown_format',
      `${file.name} is a web page, not an export.`,
      'Sign in to WordPress, and download it again.',
    );
  if (/^<!doctype rss|^<\?xml[^>]*>\s*<!doctype/i.test(head)) return 'wxr';
  if (head.startsWith('<') || head.includes('\0'))
    throw refusal('unknown_format', `The format of ${file.name} is unknown.`, KNOWN);
  return 'csv';
}

const spreadsheet = (name: string) =>
  refusal('unknown_format', `${name} is an office document.`, 'Save its table as CSV, and import that.');

/** Each reader is loaded when it is needed, so that no other command waits for its libraries. */
async function readerOf(format: Format, name: string, file: SourceFile): Promise<Detected['read']> {
  const readers: Record<Format, () => Promise<Detected['read']>> = {
    wxr: async () => (await import('./wxr/read.ts')).readWxr.bind(null, file),
    csv: async () => (await import('./csv/read.ts')).readCsv.bind(null, file),
    json: async () => (await import('./json/posts.ts')).readJsonPosts.bind(null, file),
    'content-sync': async () => (await import('./json/content-sync.ts')).readContentSync.bind(null, file),
    impex: async () => (await import('./json/impex.ts')).readImpex.bind(null, name),
    documents: async () => (await import('./documents/read.ts')).readDocuments.bind(null, name),
    pushpull: async () => (await import('./pushpull/read.ts')).readPushPull,
    package: async () => (await import('./package/read.ts')).readPackage.bind(null, name),
  };
  return readers[format]();
}

/** Tells what a file, an archive or a folder is. `stated` overrules that. */
export async function detect(name: string, source: SourceFile | Files, keep: Keep, stated?: Format): Promise<Detected> {
  const opened = isFile(source) ? await unpack(source, keep) : source;
  let files: Files = isFile(opened) ? new Map([[opened.name, opened]]) : opened;
  if (files.has('[Content_Types].xml') || (files.has('mimetype') && files.has('content.xml'))) throw spreadsheet(name);
  let [format, folder] = [isFile(opened) ? undefined : await formatOfFolder(files), stemOf(name.replace(/\.gz$/i, ''))];
  // An archive often holds one folder, with everything in it.
  for (
    let top = commonTop(files);
    !format && top && (isFile(source) || ![...files.keys()].some((path) => DOCUMENT.test(path)));
    top = commonTop(files)
  ) {
    [files, folder] = [filesUnder(files, top), baseName(top.slice(0, -1))];
    format = await formatOfFolder(files);
    if ([...files.keys()].some((path) => DOCUMENT.test(path))) break;
  }
  const paths = [...files.keys()];
  const content = paths.filter((path) => DOCUMENT.test(path) && !/^readme\./i.test(path));
  const data = isFile(opened) ? paths : paths.filter((path) => DATA_FILE.test(path));
  if (
    !format &&
    !isFile(opened) &&
    (content.length > 0 || (data.length === 0 && paths.some((path) => DOCUMENT.test(path))))
  )
    format = 'documents';
  format = stated ?? format;

  const isOfFolder = format !== undefined && ['impex', 'documents', 'pushpull', 'package'].includes(format);
  const file = files.get(data[0] ?? '') as SourceFile;
  if (!isOfFolder && data.length !== 1) {
    const message =
      data.length === 0
        ? `${name} holds nothing that can be imported.`
        : `${name} holds several files that could be imported: ${data.slice(0, 5).join(', ')}.`;
    throw refusal('unknown_format', message, data.length === 0 ? KNOWN : 'Import each by itself.');
  }
  format ??= await formatOfFile(file);
  return { format, file: isOfFolder ? undefined : file, files, read: await readerOf(format, folder, file) };
}

function commonTop(files: Files): string | undefined {
  const [first = ''] = files.keys();
  const top = first.slice(0, first.indexOf('/') + 1);
  return folderOf(first) && [...files.keys()].every((path) => path.startsWith(top)) ? top : undefined;
}
