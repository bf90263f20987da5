import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { hasGit, runGit } from '../../../../test/harness/git-server.ts';
import { temporaryFolder } from '../repository.fixture.ts';
import { LfsAttributes } from './attributes.ts';

const NAMES = ['a', 'b', 'a.jpg', 'B.JPG', 'a b.jpg', '.a', 'ab.png'];
const PARTS = [
  '*',
  '**',
  'a',
  'b',
  '*.jpg',
  '*.[Jj][Pp][Gg]',
  'a?.*',
  '[!a]*',
  '[a-b]',
  '.*',
  'a[[:space:]]b.jpg',
  '\\a',
];
const SETTINGS = ['filter=lfs -text', 'filter=lfs', '-filter', '!filter', 'filter=other', 'text'];

const line = fc
  .tuple(
    fc.constantFrom('', '', '/', '#'),
    fc.array(fc.constantFrom(...PARTS), { minLength: 1, maxLength: 3 }),
    fc.constantFrom(...SETTINGS),
  )
  .map(([start, parts, setting]) => `${start}${parts.join('/')} ${setting}`);
const file = fc
  .tuple(fc.array(line, { maxLength: 4 }), fc.constantFrom('\n', '\r\n'))
  .map(([all, end]) => all.join(end));

it.skipIf(!hasGit)('agrees with git check-attr', () => {
  const dir = temporaryFolder();
  runGit(dir, ['init']);
  mkdirSync(join(dir, 'a'));
  const paths = ['', 'a/', 'b/', 'a/b/', 'a/a/b/'].flatMap((folder) => NAMES.map((name) => folder + name));
  fc.assert(
    fc.property(file, file, (root, inner) => {
      const files: Record<string, string> = { '.gitattributes': root, 'a/.gitattributes': inner };
      for (const [path, text] of Object.entries(files)) writeFileSync(join(dir, path), text);
      const answers = runGit(dir, ['check-attr', '--stdin', 'filter'], paths.join('\n')).split('\n');
      const attributes = new LfsAttributes((path) => files[path]);
      expect(paths.filter((path) => attributes.covers(path))).toEqual(
        paths.filter((_, at) => answers[at]?.endsWith(': lfs')),
      );
    }),
    { seed: 1, numRuns: 150 },
  );
});

it('gets through a pattern of many stars', () => {
  const attributes = new LfsAttributes(() => `${'*a'.repeat(200)}b filter=lfs`);
  expect(attributes.covers('a'.repeat(250))).toBe(false);
});
