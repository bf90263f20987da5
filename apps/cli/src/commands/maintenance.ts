import { counted, createBackup, GalleyError, moveToPostgres, restoreBackup } from '@galley/sync';
import type { Command } from 'commander';
import { installationOptions } from '../environment.ts';
import type { Session } from '../session.ts';
import { backupView, doctorView, movedView, restoredView } from '../views/maintenance.ts';
import { command, usageError } from './options.ts';

export function addMaintenanceCommands(program: Command, session: Session): void {
  const refuseServer = () => {
    if (!session.server) return;
    throw usageError(
      'This command works on the data folder itself.',
      "Run it on the service's machine, without --server or GALLEY_SERVER.",
    );
  };

  command(program, 'doctor', 'Check the installation, its remotes and its sites.', 'galley doctor')
    .option('--offline', 'leave out the remotes and the sites')
    .action(async (options) => {
      const report = await session.call('doctor', options);
      if (report.healthy || !session.json) session.print(report, doctorView);
      if (report.healthy) return;
      const message = `${counted(report.checks.filter(({ state }) => state === 'failed').length, 'check')} failed.`;
      throw new GalleyError({ code: 'unhealthy', message, hint: 'Each says what to do about it.', details: report });
    });

  const backup = program.command('backup').description('Back up and restore the state and the repositories');
  command(
    backup,
    'create <file>',
    'Write a backup as a .tar.gz. The service may go on running.',
    'galley backup create galley-2025-03-01.tar.gz',
  )
    .option('--with-key', 'include secret.key, with which whoever has the file can read the credentials')
    .action(async (file, options) => {
      refuseServer();
      session.print(await createBackup((await session.galley()).installation, file, options), backupView);
    });
  command(
    backup,
    'restore <file>',
    'Restore a backup into a new data folder.',
    'GALLEY_DATA=/var/lib/galley galley backup restore galley-2025-03-01.tar.gz',
  ).action(async (file) => {
    refuseServer();
    session.print(await restoreBackup((await session.galley()).installation, file), restoredView);
  });

  const database = program.command('database').description('Change where the state is kept');
  command(
    database,
    'move',
    'Move the state from SQLite to the PostgreSQL database of DATABASE_URL. Stop the service first.',
    'DATABASE_URL=postgres://galley@db/galley galley database move',
  ).action(async () => {
    refuseServer();
    session.print(await moveToPostgres(installationOptions()), movedView);
  });
}
