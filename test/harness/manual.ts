import { readFileSync } from 'node:fs';
import { DOCS } from '../../scripts/references/references.ts';

/** The texts of the code blocks in one language, on a page of the manual. */
export function blocksOf(page: string, language: string): string[] {
  const fenced = new RegExp(`\`{3}${language}\n(.*?)\`{3}`, 'gs');
  return [...readFileSync(new URL(page, DOCS), 'utf8').matchAll(fenced)].map(([, text = '']) => text);
}
