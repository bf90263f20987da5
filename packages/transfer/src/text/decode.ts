import { isAscii, isUtf8 } from 'node:buffer';
import { MAX_ITEM_BYTES } from '@galley/content';
import { GalleyError, guidance } from '@galley/errors';
import iconv from 'iconv-lite';
import type { Context } from '../context.ts';
import { bytesAt, pastLimit, type SourceFile } from '../files/files.ts';
import { cutShort, quoted, refusal } from '../refusal.ts';
import { guessCodePage } from './code-pages.ts';

const SAMPLE_BYTES = 2 ** 16;
const MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;
const DECLARED = /^\s*<\?xml[^>]*encoding=["']([\w-]+)|<meta[^>]*charset=["']?([\w-]+)/i;

type Settings = Pick<Context, 'options' | 'warn'>;

/** What the first bytes show for certain: a byte order mark, or the zeros of UTF-16. */
function markedEncoding(head: Buffer): string | undefined {
  const marked = MARKS.find(([mark]) => head.toString('hex', 0, 4).startsWith(mark))?.[1];
  const start = head.subarray(0, 200);
  const zeros = (parity: number) => start.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (marked || (zeros(0) === 0) === (zeros(1) === 0)) return marked;
  return zeros(1) > start.length / 8 ? 'utf-16le' : zeros(0) > start.length / 8 ? 'utf-16be' : undefined;
}

/** The start of a file, good enough to tell its format by. */
export async function glance(file: SourceFile): Promise<string> {
  const head = await bytesAt(file, 0, SAMPLE_BYTES);
  return iconv.decode(head, markedEncoding(head) ?? 'utf-8');
}

/** Chunks of whole lines. A very long line is cut before the start of a character. */
async function* wholeLines(file: SourceFile): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of file.read()) {
    const bytes = Buffer.concat([rest, chunk]);
    const startsCharacter = (byte: number) => byte < 0x80 || byte >= 0xc0;
    const end = bytes.lastIndexOf(10) + 1 || (bytes.length > SAMPLE_BYTES ? bytes.findLastIndex(startsCharacter) : 0);
    rest = bytes.subarray(end < 0 ? bytes.length : end);
    yield bytes.subarray(0, bytes.length - rest.length);
  }
  yield rest;
}

/** The lines that are not UTF-8, as far as a sample goes, and whether others have UTF-8 characters. */
async function survey(file: SourceFile) {
  const found = { sample: [] as Buffer[], line: 0, utf8Lines: 0, bytes: 0 };
  let lines = 1;
  for await (const chunk of wholeLines(file)) {
    const isValid = isUtf8(chunk);
    if (isValid && !isAscii(chunk)) found.utf8Lines++;
    for (let start = 0; start < chunk.length; ) {
      const newline = chunk.indexOf(10, start);
      const end = newline < 0 ? chunk.length : newline + 1;
      const line = isValid ? undefined : chunk.subarray(start, end);
      if (line && !isUtf8(line)) {
        found.line ||= lines;
        found.bytes += line.length;
        found.sample.push(line);
      } else if (line && !isAscii(line)) found.utf8Lines++;
      if (newline >= 0) lines++;
      start = end;
    }
    if (found.bytes > SAMPLE_BYTES) break;
  }
  return found;
}

async function encodingOf(file: SourceFile, { options, warn }: Settings): Promise<string> {
  const head = await bytesAt(file, 0, 1024);
  const marked = markedEncoding(head);
  if (marked && marked !== 'utf-8') return marked;
  const chosen = marked ?? options.encoding;
  if (chosen && !iconv.encodingExists(chosen)) {
    const hint = 'Examples are utf-8, utf-16le, windows-1252, macintosh and shift_jis.';
    throw new GalleyError({ code: 'unknown_encoding', kind: 'usage', message: `${chosen} is no encoding.`, hint });
  }
  if (chosen && !/^utf-?8$/i.test(chosen)) return chosen;

  const { sample, line, utf8Lines } = await survey(file);
  if (sample.length === 0) return 'utf-8';
  const declared = DECLARED.exec(head.toString('latin1'))?.slice(1).find(Boolean);
  if (!chosen && declared && !/^utf/i.test(declared) && iconv.encodingExists(declared))
    return /^(iso-8859-1|latin1|us-ascii)$/i.test(declared) ? 'windows-1252' : declared;
  const bytes = Buffer.concat(sample);
  if (chosen || utf8Lines * 4 >= sample.length) {
    if (bytes.at(-1) !== 10 && [1, 2, 3].some((lost) => isUtf8(bytes.subarray(0, -lost))))
      throw cutShort(file.name, 'it ends inside a character');
    const message = `${file.name} is UTF-8, but line ${line} has bytes that are not.`;
    throw refusal(
      'invalid_encoding',
      message,
      guidance({
        advice: 'Correct that line, or choose another encoding.',
        hint: 'Correct that line, or name another encoding with --encoding.',
      }),
    );
  }
  const { name, isClear } = guessCodePage(bytes);
  const word = quoted(/[^\s,;"<>]{0,20}\P{ASCII}[^\s,;"<>]{0,20}/u.exec(iconv.decode(bytes, name))?.[0] ?? '');
  if (!isClear) {
    const message = `${file.name} is not UTF-8, and its encoding is unclear: as ${name}, line ${line} has ${word}.`;
    throw refusal(
      'unclear_encoding',
      message,
      guidance({
        advice: 'Choose one under Encoding, or save the file as UTF-8.',
        hint: `Give --encoding ${name} or another, or save the file as UTF-8.`,
      }),
    );
  }
  warn(
    'encoding',
    guidance({
      advice: `${file.name} was read as ${name}, which gives ${word}. If that is wrong, choose another encoding.`,
      hint: `${file.name} was read as ${name}, which gives ${word}. If that is wrong, give --encoding.`,
    }),
  );
  return name;
}

/** A file as text, in whatever encoding it was saved, without a byte order mark. It can be read more than once. */
export async function openText(file: SourceFile, settings: Settings): Promise<() => AsyncGenerator<string>> {
  const encoding = await encodingOf(file, settings);
  if (/^utf-?(16|32)/i.test(encoding) && file.size % 2 === 1) throw cutShort(file.name, 'it ends inside a character');
  return async function* () {
    const decoder = iconv.getDecoder(encoding);
    let half = '';
    for await (const chunk of file.read()) {
      const text = half + decoder.write(chunk);
      half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
      yield half ? text.slice(0, -1) : text;
    }
    yield half + (decoder.end() ?? '');
  };
}

export async function textOf(file: SourceFile, settings: Settings, limit = MAX_ITEM_BYTES): Promise<string> {
  if (file.size > limit) throw pastLimit(file.name, limit);
  let text = '';
  for await (const chunk of (await openText(file, settings))()) text += chunk;
  return text;
}
