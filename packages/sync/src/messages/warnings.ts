import { type Guidance, hintFields } from '@galley/errors';
import { z } from 'zod';
import { adviceFields } from './next-step.ts';

const PATHS_LISTED = 50;

export const rulesFragment = z.record(z.string(), z.unknown()).describe('Some fields of galley.json.');

export const warning = z
  .object({
    code: z.string(),
    message: z.string(),
    ...adviceFields('message'),
    paths: z.array(z.string()).describe(`The first ${PATHS_LISTED} items that it concerns.`),
    count: z.int().describe('How many items it concerns.'),
    rule: rulesFragment.optional().describe('What to add to galley.json to end it, if the warning is right.'),
  })
  .meta({ id: 'Warning' });
export type Warning = z.infer<typeof warning>;

/** Collects warnings. One that many items share is listed once. */
export class Warnings {
  readonly #byMessage = new Map<string, Omit<Warning, 'paths' | 'count'> & { paths: Set<string> }>();
  readonly #last = new Set<string>();

  add(code: string, text: string | Guidance, path?: string, rule?: Warning['rule']): void {
    const { hint: message, ...advice } = hintFields(text);
    const entry = this.#byMessage.get(message) ?? { code, message, ...advice, ...(rule && { rule }), paths: new Set() };
    if (path !== undefined) entry.paths.add(path);
    this.#byMessage.set(message, entry);
  }

  /** For one that holds at every run, so that it never crowds out one about this run's items. */
  addLast(code: string, text: string | Guidance, rule?: Warning['rule']): void {
    this.add(code, text, undefined, rule);
    this.#last.add(hintFields(text).hint);
  }

  list(): Warning[] {
    const rank = ({ message }: { message: string }) => +this.#last.has(message);
    return [...this.#byMessage.values()]
      .sort((a, b) => rank(a) - rank(b))
      .map(({ paths, ...warning }) => ({
        ...warning,
        paths: [...paths].slice(0, PATHS_LISTED),
        count: paths.size,
      }));
  }
}
