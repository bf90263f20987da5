import { createHash } from 'node:crypto';

const MAX_SEGMENT_BYTES = 64;
const MAX_KEY_BYTES = 140;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|(com|lpt)[0-9¹²³])(?=\.|$)/i;

function shorten(text: string, limit: number): string {
  if (Buffer.byteLength(text) <= limit) return text;
  const head = Buffer.from(text)
    .toString('utf8', 0, limit - 7)
    .replace(/[\uFFFD/-]+$/, '');
  return `${head}-${createHash('sha1').update(text).digest('hex').slice(0, 6)}`;
}

function decode(slug: string): string {
  return slug.replace(/(%[0-9a-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}

/** One readable part of a path that every file system can hold. */
export function keySegment(slug: string): string {
  const readable = decode(slug)
    .toLowerCase()
    .normalize('NFC')
    .replace(/[^\p{L}\p{N}\p{M}_]+/gu, '-')
    .replace(/^-|-$/g, '');
  return shorten(readable || 'untitled', MAX_SEGMENT_BYTES).replace(WINDOWS_DEVICE, '$&_');
}

/** Past the bound on length, the deepest folders are dropped. */
export function joinKey(segments: string[]): string {
  const kept = [...segments];
  while (kept.length > 1 && Buffer.byteLength(kept.join('/')) > MAX_KEY_BYTES) kept.splice(-2, 1);
  return kept.join('/');
}

/** The name under which an attachment's original lies beside its attachment.json. */
export function mediaFileName(path: string): string {
  const [, stem = '', extension = ''] = /([^/]*?)(\.[a-z0-9]{1,10})?$/i.exec(path.slice(-300)) ?? [];
  const name = keySegment(stem) + extension.toLowerCase();
  return name === 'attachment.json' ? 'original.json' : name;
}

/** Hands out references that differ from all earlier ones, also on a disk that ignores case. */
export class ReferencePool {
  readonly #taken = new Set<string>();
  readonly #lastNumber = new Map<string, number>();

  reserve(reference: string): void {
    this.#taken.add(fold(reference));
  }

  /** `qualifier` is tried before a number. */
  claim(wanted: string, qualifier?: string): string {
    if (qualifier && this.#taken.has(fold(wanted))) return this.claim(`${wanted}-${keySegment(qualifier)}`);
    let reference = wanted;
    let number = this.#lastNumber.get(wanted) ?? 1;
    while (this.#taken.has(fold(reference))) reference = `${wanted}-${++number}`;
    if (number > 1) this.#lastNumber.set(wanted, number);
    this.reserve(reference);
    return reference;
  }
}

const fold = (reference: string): string => reference.toUpperCase().normalize('NFC');
