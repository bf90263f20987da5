import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { DOCS } from '../../scripts/references/references.ts';

const SOURCE = path.resolve(import.meta.dirname, '../../packages/sync/src');
const folderOf = (file: string) => file.split(path.sep)[0];

it("each folder of sync imports only those below it in the manual's table", () => {
  const manual = readFileSync(new URL('architecture.md', DOCS), 'utf8');
  const table = manual.slice(manual.indexOf('## Inside sync')).split('\n## ')[0];
  const layers = ['index.ts', ...[...table.matchAll(/^\| `(\w+)\/`/gm)].map(([, folder]) => folder)];
  expect(readdirSync(SOURCE).sort()).toEqual(layers.toSorted());

  const files = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' });
  const upward = files
    .filter((file) => /(?<!\.test|\.fixture)\.ts$/.test(file))
    .flatMap((file) =>
      [...readFileSync(path.join(SOURCE, file), 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g)]
        .map(([, specifier]) => path.join(path.dirname(file), specifier))
        .filter(
          (target) => folderOf(target) !== '..' && layers.indexOf(folderOf(target)) < layers.indexOf(folderOf(file)),
        )
        .map((target) => `${file} imports ${target}`),
    );
  expect(upward).toEqual([]);
});
