const SPELLED_OUT: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ł: 'l',
  ı: 'i',
};
const LONGEST = 190;

/** The slug that WordPress would make of a title: Latin letters lose their accents, and others are percent-encoded. */
export function slugOf(title: string): string {
  const words = decodePercent(title.slice(0, 2000))
    .replace(/<[^<>]*>|&#?\w+;/g, '')
    .toLowerCase()
    .normalize('NFD')
    .replace(/(?<=[a-z])\p{M}+/gu, '')
    .normalize('NFC')
    .replace(/[ßæœøđðþłı]/g, (letter) => SPELLED_OUT[letter] as string)
    .replace(/[\s./–—]+/g, '-')
    .replace(/[^\p{L}\p{N}\p{M}\p{Extended_Pictographic}_-]|[©®™]/gu, '')
    .replace(/-+/g, '-');
  let slug = '';
  for (const char of words) {
    const encoded = encodeURIComponent(char).toLowerCase();
    if (slug.length + encoded.length > LONGEST) break;
    slug += encoded;
  }
  return slug.replace(/^-|-$/g, '');
}

export function decodePercent(text: string): string {
  return text.replace(/(%[0-9a-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run;
    }
  });
}

/** Equal for names that differ only in letter case, spacing, Unicode form or WordPress's escaping. */
export const foldName = (name: string): string =>
  decodePercent(name).replaceAll('&amp;', '&').normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();

/** A word from a fixed list, however it was typed. */
export const foldWord = (word: string): string => foldName(word).replace(/\.$/, '');

/** Plain text as HTML, which is also how WordPress stores the name of a term. */
export const escapeHtml = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
