import { extensionOf } from './uploads.ts';

// biome-ignore lint/suspicious/noControlCharactersInRegex: formats start with them
const IMAGE = /^(\xff\xd8\xff|\x89PNG|GIF8|RIFF....WEBP|....ftyp|BM|II\*\0|MM\0\*|\0\0\x01\0)/s;

/** Whether bytes can be a file of that name, and are not an error page or another service's answer. */
export function looksLike(path: string, bytes: Buffer): boolean {
  const [extension, head] = [extensionOf(path), bytes.toString('latin1', 0, 1024)];
  // A CDN may convert an image and keep its name.
  if (/^(jpe?g?|png|gif|webp|avif|heic|bmp|tiff?|ico)$/.test(extension)) return IMAGE.test(head);
  if (extension === 'pdf') return head.includes('%PDF');
  if (/^(zip|docx|xlsx|pptx|ppsx|od[tps])$/.test(extension)) return head.startsWith('PK');
  return bytes.length > 0 && !/^(\xef\xbb\xbf)?\s*<(!doctype|html|head|body|\?xml|\?php|script)/i.test(head);
}
