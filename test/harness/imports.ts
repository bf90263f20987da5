import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { type GalleyError, type InputOf, Uploads } from '@galley/sync';
import { onTestFinished } from 'vitest';
import { flatten } from '../../packages/sync/src/branch/respelling.ts';
import { TestGalley } from './galley.ts';

type Content = string | Uint8Array;
type Options = Partial<InputOf<'import'>>;

/** A picture of one pixel. */
export const PIXEL = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);

/** Writes a file, or a folder of files, that lasts for one test, and returns its path. */
export function onDisk(name: string, content: Content | Record<string, Content> = {}): string {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'galley-source-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const isFile = typeof content === 'string' || content instanceof Uint8Array;
  for (const [inner, bytes] of Object.entries(isFile ? { '': content } : content)) {
    const file = path.join(folder, name, inner);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, bytes);
  }
  return path.join(folder, name);
}

/** An installation to import into. */
export async function importer(given?: TestGalley) {
  const galley = given ?? (await TestGalley.forThisTest());
  const takePath = (place: string, options: Options = {}) =>
    galley.call('import', {
      repo: 'default',
      upload: new Uploads(galley.galley.installation).refer(place),
      ...options,
    });
  const take = (name: string, content: Content | Record<string, Content>, options?: Options) =>
    takePath(onDisk(name, content), options);

  /** The error of an import that must be refused, and must leave the branch as it was. */
  async function refusal(...source: Parameters<typeof take>): Promise<GalleyError> {
    const before = JSON.stringify([...(await galley.files())]);
    const error = await take(...source).then(
      () => undefined,
      (error) => error,
    );
    if (!error) throw new Error('The import succeeded');
    if (JSON.stringify([...(await galley.files())]) !== before) throw new Error('A refused import changed the branch');
    return error;
  }

  /** The branch's items by reference. */
  async function items(branch = 'main') {
    const files = [...(await galley.files(branch))].filter(([name]) => /^wordpress\/.*\.json$/.test(name));
    return Object.fromEntries(
      files.map(([name, text]) => {
        const reference = name.replace(/^wordpress\/|(\/attachment)?\.json$/g, '');
        return [reference, JSON.parse(flatten(reference, text))];
      }),
    );
  }

  const edit = (reference: string, fields: object, branch?: string) =>
    galley.editFiles(
      { [`wordpress/${reference}.json`]: (text) => JSON.stringify({ ...JSON.parse(text), ...fields }) },
      branch,
    );
  return { galley, take, takePath, refusal, items, edit };
}

/** The items that a source gives on an empty branch. */
export async function itemsOf(name: string, content: Content | Record<string, Content>, options?: Options) {
  const { take, items } = await importer();
  const { faults } = await take(name, content, options);
  if (faults.length > 0) throw new Error(JSON.stringify(faults));
  return items();
}
