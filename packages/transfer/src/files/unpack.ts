import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { guidance } from '@galley/errors';
import { cutShort, damaged, quoted, refusal } from '../refusal.ts';
import { isEncrypted } from './age.ts';
import {
  bytesAt,
  type Files,
  isLitter,
  type Keep,
  MAX_IMPORT_BYTES,
  type Member,
  pastLimit,
  type SourceFile,
} from './files.ts';
import { tarMembers } from './tar.ts';
import { zipMembers } from './zip.ts';

const MAX_MEMBERS = 1_000_000;

/** The files in an archive, or else the file itself, decompressed. No path in an archive ever names a file on a disk. */
export async function unpack(file: SourceFile, keep: Keep): Promise<Files | SourceFile> {
  const head = await bytesAt(file, 0, 512);
  if (isEncrypted(head))
    throw refusal(
      'encrypted',
      `${file.name} is encrypted.`,
      guidance({
        advice: 'Enter its passphrase.',
        hint: 'Give --passphrase-stdin, or --identity FILE.',
      }),
    );
  const isGzip = head[0] === 0x1f && head[1] === 0x8b;
  const inner = isGzip ? await keep(file.name.replace(/\.t?gz$/i, ''), gunzipped(file)) : file;
  const start = (isGzip ? await bytesAt(inner, 0, 512) : head).toString('latin1');
  if (start.startsWith('PK\x03\x04') || start.startsWith('PK\x05\x06')) {
    const members = await zipMembers(inner);
    const size = members.reduce((sum, { size }) => sum + size, 0);
    if (size > MAX_IMPORT_BYTES) throw pastLimit(`Unpacked, ${file.name}`, MAX_IMPORT_BYTES);
    return collect(file.name, members, keep);
  }
  return start.startsWith('ustar', 257) ? collect(file.name, tarMembers({ ...inner, name: file.name }), keep) : inner;
}

async function* gunzipped(file: SourceFile): AsyncGenerator<Buffer> {
  let size = 0;
  try {
    for await (const chunk of pipeline(file.read(), createGunzip({ chunkSize: 2 ** 18 }), () => {})) {
      size += chunk.length;
      if (size > MAX_IMPORT_BYTES) throw pastLimit(`Unpacked, ${file.name}`, MAX_IMPORT_BYTES);
      yield chunk;
    }
  } catch (error) {
    const { code, message } = error as { code?: string; message: string };
    if (code === 'Z_BUF_ERROR') throw cutShort(file.name, 'its compressed data breaks off');
    throw code?.startsWith('Z_') ? damaged(file.name, message) : error;
  }
}

async function collect(archive: string, members: Iterable<Member> | AsyncIterable<Member>, keep: Keep): Promise<Files> {
  const files = new Map<string, SourceFile>();
  for await (const member of members) {
    const path = member.path.replaceAll('\\', '/').replace(/(?<=^|\/)(\.\/)+/g, '');
    if (/^(\/|[a-z]:)|(^|\/)\.\.(\/|$)|\0/i.test(path)) throw unsafe(archive, path, 'leaves its folder');
    if (member.kind === 'folder' || isLitter(path)) continue;
    if (member.kind === 'link') throw unsafe(archive, path, 'is a link, which may lead out of its folder');
    if (files.has(path)) throw damaged(archive, `it holds ${quoted(path)} twice`);
    if (files.size === MAX_MEMBERS) throw unsafe(archive, path, `is past the limit of ${MAX_MEMBERS} files`);
    files.set(path, await keep(path, member.chunks()));
  }
  return files;
}

const unsafe = (archive: string, path: string, why: string) =>
  refusal('unsafe_archive', `${quoted(path)} in ${archive} ${why}.`, 'Pack the folder again, with plain files only.');
