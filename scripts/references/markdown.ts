/** Help texts are plain, apart from what they put in backticks. */
export const prose = (text = ''): string =>
  text
    .split('`')
    .map((part, at) => (at % 2 ? part : part.replace(/[<*[]/g, '\\$&')))
    .join('`')
    .replace(/\s*\n\s*/g, ' ');

export const code = (value: unknown): string =>
  `\`${typeof value === 'string' ? value || '""' : JSON.stringify(value)}\``;

export function sentences(...parts: (string | false | undefined)[]): string {
  const given = parts.filter((part) => typeof part === 'string' && part !== '') as string[];
  return given.map((part) => part.replace(/^[a-z]/, (first) => first.toUpperCase()).replace(/\.$/, '')).join('. ');
}

/** Nothing, if there are no rows. */
export function table(head: string[], rows: string[][]): string {
  const line = (cells: string[]) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return rows.length > 0 ? [line(head), `|${'---|'.repeat(head.length)}`, ...rows.map(line)].join('\n') : '';
}

export const page = (blocks: string[]): string => `${blocks.filter(Boolean).join('\n\n')}\n`;

export const anchorOf = (heading: string): string =>
  `#${heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-')}`;
