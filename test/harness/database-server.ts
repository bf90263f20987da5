import { join } from 'node:path';
import type { DebianPackages } from './debian-packages.ts';
import type { Scratch } from './scratch.ts';

export interface DatabaseServer {
  socket: string;
  createDatabase(name: string): Promise<void>;
}

/** A private MariaDB, or MySQL where `MYSQL_DIR` names the folder that holds its `bin/mysqld`. */
export async function startDatabaseServer(scratch: Scratch, packages: DebianPackages): Promise<DatabaseServer> {
  const socket = join(scratch.folder, 'database.sock');
  const shared = [
    '--no-defaults',
    `--datadir=${join(scratch.folder, 'database')}`,
    // The data is thrown away, so nothing needs to wait for the disk.
    '--innodb-flush-log-at-trx-commit=0',
    '--innodb-doublewrite=0',
    '--innodb-file-per-table=0',
    // Only what is used is taken, and a benchmark's large site then stays in memory as its small one does.
    '--innodb-buffer-pool-size=2G',
    ...(process.getuid?.() === 0 ? ['--user=root'] : []),
  ];
  const { MYSQL_DIR } = process.env;
  const { install, serve } = MYSQL_DIR ? mySql(MYSQL_DIR, shared) : mariaDb(packages, shared);
  await scratch.run(install.command, install.args);
  await scratch.start({
    command: serve.command,
    args: [...serve.args, `--socket=${socket}`, '--skip-networking'],
    ready: /ready for connections/,
  });
  const client = MYSQL_DIR ? join(MYSQL_DIR, 'bin/mysql') : packages.mariadb;
  const asRoot = ['--no-defaults', `--socket=${socket}`, '--user=root'];
  return {
    socket,
    createDatabase: (name) => scratch.run(client, [...asRoot, `--execute=CREATE DATABASE ${name}`]),
  };
}

function mariaDb(packages: DebianPackages, shared: string[]) {
  const args = [...shared, '--innodb-log-file-size=32M', '--debug-no-sync'];
  return {
    install: {
      command: packages.mariadbInstall,
      args: [...args, '--auth-root-authentication-method=normal', '--skip-test-db'],
    },
    serve: { command: packages.mariadbd, args },
  };
}

function mySql(folder: string, shared: string[]) {
  const [command, args] = [join(folder, 'bin/mysqld'), [...shared, '--skip-log-bin', '--mysqlx=0']];
  return { install: { command, args: [...args, '--initialize-insecure'] }, serve: { command, args } };
}
