import { createHash } from 'node:crypto';

// V8 hashes a string of more than 16,383 characters by its length alone, so many such keys would all collide.
const LONG = 16_000;

export const mapKey = (text: string): string =>
  text.length < LONG ? text : `\0${createHash('sha256').update(text, 'utf16le').digest('base64')}`;

export type Interner = (text: string) => number;

/** Gives equal strings one number. */
export function createInterner(): Interner {
  const numbers = new Map<string, number>();
  return (text) => {
    const key = mapKey(text);
    let number = numbers.get(key);
    if (number === undefined) {
      number = numbers.size;
      numbers.set(key, number);
    }
    return number;
  };
}
