import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { GalleyError } from '@galley/errors';
import { listFolder, syncFolder } from './files.ts';
import { SCRATCH, withScratchFile } from './scratch.ts';

const FOLDERS = ['objects/pack', 'objects/info', 'refs/heads', 'refs/tags'];

/** HEAD comes last, and so marks a finished repository. */
const FILES = {
  config: '[core]\n\trepositoryformatversion = 0\n\tbare = true\n',
  HEAD: 'ref: refs/heads/main\n',
};

/** Every step can be repeated, so racing processes agree and an interrupted one is finished by the next. */
export async function ensureBareRepository(dir: string): Promise<void> {
  if (existsSync(join(dir, 'HEAD'))) return;
  const ours = ['objects', 'refs', SCRATCH, ...Object.keys(FILES)];
  if (listFolder(dir).some((name) => !ours.includes(name)) && !existsSync(join(dir, 'HEAD'))) {
    throw new GalleyError({
      code: 'not_a_repository',
      message: `${dir} holds other files and is not a bare Git repository.`,
      hint: 'Move the folder away, and Galley will create a repository in its place.',
    });
  }
  for (const folder of FOLDERS) mkdirSync(join(dir, folder), { recursive: true });
  for (const [name, content] of Object.entries(FILES)) {
    await withScratchFile(dir, content, (path) => renameSync(path, join(dir, name)));
  }
  await Promise.all([join(dir, 'objects'), join(dir, 'refs'), dir, dirname(dir)].map(syncFolder));
}
