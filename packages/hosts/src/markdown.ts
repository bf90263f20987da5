const WORD_JOINER = '\u2060';

/**
 * One line that a host shows as it is. A backslash does not stop a mention, an issue reference or a bare link, but an
 * invisible character does. With no line break left, nothing can start one of GitLab's quick actions.
 */
export const markdownText = (text: string): string =>
  text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .replace(/[\\`*_[\]<>|~&$]/g, '\\$&')
    .replace(/[@#!](?=\w)|:(?=\/\/)/g, `$&${WORD_JOINER}`);
