import { apiReference } from './api-reference.ts';
import { cliReference } from './cli-reference.ts';
import { openApiDocument } from './interfaces.ts';

export const DOCS = new URL('../../docs/', import.meta.url);

/** The generated pages of the manual, by file name. */
export async function references(): Promise<Map<string, string>> {
  return new Map([
    ['cli.md', cliReference()],
    ['api-reference.md', apiReference(await openApiDocument())],
  ]);
}
