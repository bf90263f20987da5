import { join } from 'node:path';
import type { DebianPackages } from './debian-packages.ts';
import type { Scratch } from './scratch.ts';

export interface MariaDb {
  socket: string;
  createDatabase(name: string): Promise<void>;
}

export async function startMariaDb(scratch: Scratch, packages: DebianPackages): Promise<MariaDb> {
  const socket = join(scratch.folder, 'mariadb.sock');
  const server = [
    '--no-defaults',
    `--datadir=${join(scratch.folder, 'mariadb')}`,
    // The data is thrown away, so nothing needs to wait for the disk.
    '--innodb-flush-log-at-trx-commit=0',
    '--innodb-doublewrite=0',
    '--innodb-file-per-table=0',
    '--innodb-log-file-size=32M',
    // Only what is used is taken, and a benchmark's large site then stays in memory as its small one does.
    '--innodb-buffer-pool-size=2G',
    '--debug-no-sync',
    ...(process.getuid?.() === 0 ? ['--user=root'] : []),
  ];
  await scratch.run(packages.mariadbInstall, [...server, '--auth-root-authentication-method=normal', '--skip-test-db']);
  await scratch.start({
    command: packages.mariadbd,
    args: [...server, `--socket=${socket}`, '--skip-networking'],
    ready: /ready for connections/,
  });
  const client = ['--no-defaults', `--socket=${socket}`, '--user=root'];
  return {
    socket,
    createDatabase: (name) => scratch.run(packages.mariadb, [...client, `--execute=CREATE DATABASE ${name}`]),
  };
}
