import { isUtf8 } from 'node:buffer';
import { pipeline } from 'node:stream';
import { crc32, createInflateRaw } from 'node:zlib';
import iconv from 'iconv-lite';
import { cutShort, damaged, refusal } from '../refusal.ts';
import { bytesAt, type Member, type SourceFile } from './files.ts';

const END = Buffer.from('PK\x05\x06', 'latin1');
const LONGEST_END = 22 + 0xffff;
const DIRECTORY_ENTRY = 0x02014b50;
const SYMBOLIC_LINK = 0o12;

const unsupported = (name: string, what: string) =>
  refusal('unsupported_archive', `${name} ${what}.`, 'Unpack it and import the folder, or pack it as .tar.gz.');

/** Goes by the central directory and checks each member's CRC, neither of which a streaming unzip can do. */
export async function zipMembers(zip: SourceFile): Promise<Member[]> {
  const tail = await bytesAt(zip, Math.max(0, zip.size - LONGEST_END), zip.size);
  const end = tail.subarray(Math.max(0, tail.lastIndexOf(END)));
  if (!tail.includes(END) || end.length < 22) throw cutShort(zip.name, 'its list of files is missing');
  const [count, length, offset] = [end.readUInt16LE(10), end.readUInt32LE(12), end.readUInt32LE(16)];
  if (count === 0xffff || offset === 0xffffffff) throw unsupported(zip.name, 'is in the Zip64 format');
  const directory = await bytesAt(zip, offset, offset + Math.min(length, count * 4096));

  const members: Member[] = [];
  for (let at = 0; members.length < count; ) {
    const entry = directory.subarray(at);
    if (entry.length < 46 || entry.readUInt32LE(0) !== DIRECTORY_ENTRY)
      throw damaged(zip.name, 'its list of files cannot be read');
    const name = entry.subarray(46, 46 + entry.readUInt16LE(28));
    const path = isUtf8(name) ? name.toString() : iconv.decode(name, 'cp437');
    if (entry.readUInt16LE(8) & 1) throw unsupported(zip.name, 'is protected by a password');
    members.push({
      path,
      kind: /[/\\]$/.test(path) ? 'folder' : entry.readUInt16LE(40) >> 12 === SYMBOLIC_LINK ? 'link' : 'file',
      size: entry.readUInt32LE(24),
      chunks: () => contentOf(zip, path, entry),
    });
    at += 46 + name.length + entry.readUInt16LE(30) + entry.readUInt16LE(32);
  }
  return members;
}

async function* contentOf(zip: SourceFile, path: string, entry: Buffer): AsyncGenerator<Uint8Array> {
  const [method, size, offset] = [entry.readUInt16LE(10), entry.readUInt32LE(24), entry.readUInt32LE(42)];
  if (method !== 0 && method !== 8) throw unsupported(zip.name, 'is compressed by another method than deflate');
  const header = await bytesAt(zip, offset, offset + 30);
  const wrong = () => damaged(zip.name, `${path} does not have its checksum`);
  if (header.length < 30) throw wrong();
  const start = offset + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
  const stored = zip.read(start, Math.min(zip.size, start + entry.readUInt32LE(20)));
  let [crc, length] = [0, 0];
  try {
    for await (const chunk of method === 0 ? stored : pipeline(stored, createInflateRaw(), () => {})) {
      crc = crc32(chunk, crc);
      length += chunk.length;
      if (length > size) break;
      yield chunk;
    }
  } catch (error) {
    throw (error as { code?: string }).code?.startsWith('Z_') ? wrong() : error;
  }
  if (crc !== entry.readUInt32LE(16) || length !== size) throw wrong();
}
