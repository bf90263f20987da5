import { capitalized } from '../parts/wording.ts';

const INDENT = '    ';

type Pair = [key: unknown, value: unknown];

const labelOf = (key: unknown): string =>
  capitalized(
    String(key)
      .replace(/([a-z])([A-Z])/g, (_, end: string, start: string) => `${end} ${start.toLowerCase()}`)
      .replace(/[_-]+/g, ' ')
      .trim(),
  );

/** The format wraps what JSON cannot say by itself in an object with one key. */
function unwrapped(value: unknown): unknown {
  const [only, ...others] = value && typeof value === 'object' ? Object.entries(value) : [];
  if (!only?.[0].startsWith('$') || others.length > 0) return value;
  const [tag, inner] = only;
  if (tag === '$local') return '(each site has its own)';
  if (tag === '$secret') return inner ? `(the secret ${inner})` : '(a secret, which stays on the site)';
  return tag === '$entries' && Array.isArray(inner)
    ? Object.fromEntries(inner.filter(Array.isArray) as Pair[])
    : unwrapped(inner);
}

/** Any value as indented lines of "Name: value". `read` turns a text into what a reader would see of it. */
export function outlineOf(given: unknown, read: (text: string) => string): string {
  const value = unwrapped(given);
  if (typeof value === 'string') return read(value);
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (value === null || typeof value !== 'object') return String(value ?? '');
  const lines = Object.entries(value).map(([key, member]) => {
    const isLines = key === 'content' && Array.isArray(member) && member.every((line) => typeof line === 'string');
    const text = outlineOf(isLines ? member.join('\n') : member, read) || '(empty)';
    const indented = text.replaceAll('\n', `\n${INDENT}`);
    if (Array.isArray(value)) return `•  ${indented}`;
    const isNested = text.includes('\n') || (!isLines && typeof unwrapped(member) === 'object' && text !== '(empty)');
    return `${labelOf(key)}:${isNested ? `\n${INDENT}` : ' '}${indented}`;
  });
  return lines.join('\n');
}
