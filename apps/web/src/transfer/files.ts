import type { OutputOf } from '@galley/sync';
import { ApiError, PREFIX, request, withQuery } from '../api/client.ts';

export type Upload = OutputOf<'unlockUpload'>;

const LARGEST_PART = 4 * 2 ** 20;
const SMALLEST_PART = 2 ** 18;

/** Sends a file in parts, which shrink to what a proxy lets through. */
export async function upload(file: File, onSent: (bytes: number) => void, signal: AbortSignal): Promise<Upload> {
  let sent: Upload = await request('POST', withQuery(`${PREFIX}/uploads`, { name: file.name }), new Blob(), signal);
  let size = LARGEST_PART;
  while (sent.size < file.size) {
    const address = withQuery(`${PREFIX}/uploads/${sent.id}`, { offset: sent.size });
    try {
      const before = sent.size;
      sent = await request('PATCH', address, file.slice(before, before + size), signal);
      if (sent.size <= before) throw new Error(`The service stopped taking ${file.name}. Upload it again.`);
      onSent(sent.size);
    } catch (error) {
      // A proxy may also answer a body that is too large by closing the connection.
      const mayBeSize = error instanceof ApiError && (error.status === 413 || error.code === 'offline');
      if (!mayBeSize || size <= SMALLEST_PART) throw error;
      size /= 2;
    }
  }
  return sent;
}

export function save(content: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(content), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
