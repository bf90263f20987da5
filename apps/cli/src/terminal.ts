import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { styleText } from 'node:util';
import { GalleyError, type Progress } from '@galley/sync';

type Style = Parameters<typeof styleText>[0];

export const usesColour = (): boolean =>
  process.env.FORCE_COLOR ? process.env.FORCE_COLOR !== '0' : Boolean(process.stdout.isTTY) && !process.env.NO_COLOR;

/** Text from a site or a repository must not reach the terminal as control codes. */
export const withoutControlCodes = (text: string): string =>
  text.replace(/(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (char) => (char === '\r' ? '' : '\uFFFD'));

export const paint = (style: Style, text: string): string =>
  usesColour() ? styleText(style, withoutControlCodes(text), { validateStream: false }) : withoutControlCodes(text);

export function table(rows: string[][]): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
  );
  const line = (row: string[]) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd();
  return rows.map((row, at) => (at === 0 ? paint('dim', line(row)) : withoutControlCodes(line(row))));
}

const BAR_WIDTH = 24;

/** A bar on standard error; where that is no terminal, a line every few seconds. */
export class ProgressBar {
  #shownAt = Date.now();
  #visible = false;

  show = ({ phase, done, total }: Progress): void => {
    const { stderr } = process;
    if (Date.now() - this.#shownAt < (stderr.isTTY ? 80 : 3000)) return;
    this.#shownAt = Date.now();
    const count = total ? `${done}/${total}` : done ? String(done) : '';
    if (!stderr.isTTY) return void stderr.write(`${phase} ${count}\n`);
    const filled = total ? Math.round((Math.min(done, total) / total) * BAR_WIDTH) : 0;
    stderr.write(`\r\x1b[K${phase} ${total ? `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ` : ''}${count}`);
    this.#visible = true;
  };

  clear(): void {
    if (this.#visible) process.stderr.write('\r\x1b[K');
    this.#visible = false;
  }
}

export async function ask(question: string, { hidden = false } = {}): Promise<string> {
  const output = hidden ? new Writable({ write: (_chunk, _encoding, done) => done() }) : process.stderr;
  const lines = createInterface({ input: process.stdin, output, terminal: true });
  lines.on('SIGINT', () => process.exit(130));
  if (hidden) process.stderr.write(question);
  try {
    return (await lines.question(hidden ? '' : question)).trim();
  } finally {
    lines.close();
    if (hidden) process.stderr.write('\n');
  }
}

/** From a pipe, or typed without echo. A secret is never an argument, where other users could see it. */
export async function readSecret(what: string): Promise<string> {
  const secret = process.stdin.isTTY ? await ask(`${what}: `, { hidden: true }) : (await text(process.stdin)).trim();
  if (secret !== '') return secret;
  const message = `Standard input had no ${what.toLowerCase()}.`;
  throw new GalleyError({
    code: 'empty_secret',
    kind: 'usage',
    message,
    hint: 'Pipe it in, as in: galley … < secret.txt',
  });
}
