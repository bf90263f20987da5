import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { allCommands, openApiDocument } from '../../scripts/references/interfaces.ts';
import { DOCS, references } from '../../scripts/references/references.ts';
import { apiBreaks } from './api-breaks.ts';
import { cliBreaks, outlineOf } from './cli-breaks.ts';
import { RELEASES, releases } from './sample.ts';

describe.each(releases())('what %s offered', (release) => {
  const promised = (name: string) => JSON.parse(readFileSync(join(RELEASES, release, name), 'utf8'));

  it('still works through the API', async () => {
    expect(apiBreaks(promised('openapi.json'), await openApiDocument())).toEqual([]);
  });

  it('still works on the command line', () => {
    expect(cliBreaks(promised('cli.json'), outlineOf(allCommands()))).toEqual([]);
  });
});

it('has current references in the manual', async () => {
  for (const [name, text] of await references())
    expect(readFileSync(new URL(name, DOCS), 'utf8'), `docs/${name} needs \`npm run references\``).toBe(text);
});
