import { z } from 'zod';

const PATHS_LISTED = 50;

export const warning = z
  .object({
    code: z.string(),
    message: z.string(),
    paths: z.array(z.string()).describe(`The first ${PATHS_LISTED} items that it concerns.`),
    count: z.int().describe('How many items it concerns.'),
  })
  .meta({ id: 'Warning' });
export type Warning = z.infer<typeof warning>;

/** Collects warnings. One that many items share is listed once. */
export class Warnings {
  readonly #byMessage = new Map<string, { code: string; paths: Set<string> }>();

  add(code: string, message: string, path?: string): void {
    const entry = this.#byMessage.get(message) ?? { code, paths: new Set() };
    if (path !== undefined) entry.paths.add(path);
    this.#byMessage.set(message, entry);
  }

  list(): Warning[] {
    return [...this.#byMessage].map(([message, { code, paths }]) => ({
      code,
      message,
      paths: [...paths].slice(0, PATHS_LISTED),
      count: paths.size,
    }));
  }
}
