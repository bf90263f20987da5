import type { Command } from 'commander';
import type { Session } from '../session.ts';
import { lfsView, packsView, storageView } from '../views/storage.ts';
import { command, onBranch, repoOption } from './options.ts';

export function addStorageCommands(program: Command, session: Session): void {
  onBranch(
    command(program, 'storage', "Show how large a branch's media is, and where it is kept.", 'galley storage'),
  ).action((options) => session.run('getStorage', options, storageView));

  const lfs = program.command('lfs').description("Keep a branch's media in Git LFS, or in Git");
  onBranch(
    command(lfs, 'enable', 'Move the media to Git LFS in one commit. New media goes there too.', 'galley lfs enable'),
  ).action((options) => session.run('setLfs', { ...options, enabled: true }, lfsView));
  onBranch(command(lfs, 'disable', 'Move the media back into Git in one commit.', 'galley lfs disable')).action(
    (options) => session.run('setLfs', { ...options, enabled: false }, lfsView),
  );

  command(
    program,
    'repack',
    "Combine the repository's small packs now. Commits and fetches do it as they pile up.",
    'galley repack',
  )
    .addOption(repoOption())
    .action((options) => session.run('repack', options, packsView));
}
