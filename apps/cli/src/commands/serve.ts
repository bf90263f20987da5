import { DEFAULT_CONCURRENCY } from '@galley/sync';
import { type Command, InvalidArgumentError, Option } from 'commander';
import * as environment from '../environment.ts';
import type { Session } from '../session.ts';
import { command, usageError, wholeNumber } from './options.ts';

const concurrencyOption = (): Option =>
  new Option('--concurrency <count>', 'how many operations this process runs at once')
    .default(DEFAULT_CONCURRENCY)
    .argParser((text) => {
      if (wholeNumber(text) > 0) return Number(text);
      throw new InvalidArgumentError('It must be at least 1.');
    });

export function addServeCommand(program: Command, session: Session, version: string): void {
  command(
    program,
    'serve',
    'Run the service: the web UI, the REST API under /api/v1, and the schedules.',
    'galley serve',
    'GALLEY_PUBLIC_URL=https://galley.example.com galley serve --host 0.0.0.0',
  )
    .option('--port <port>', 'the port', wholeNumber, environment.DEFAULT_PORT)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--no-worker', 'leave the operations and the schedules to `galley worker`')
    .addOption(concurrencyOption())
    .action(async (options) => {
      const { port } = options;
      if (port > 65_535) throw usageError(`${port} is not a port.`, 'Choose one up to 65535.');
      const { logLevel, ...settings } = await environment.serviceSettings();
      const { startService } = await import('@galley/server');
      const galley = await session.galley();
      const logger = { level: logLevel, stream: process.stderr };
      const { url, signInUrl, stop } = await startService({ galley, version, logger, ...options, ...settings });

      const dataFolder = galley.installation.folder;
      session.print({ url, dataFolder, signInUrl }, () => [
        `Galley is listening on ${url}`,
        `  API      ${url}/api/v1/openapi.json`,
        `  Data     ${dataFolder}`,
        `  Sign in  ${signInUrl ? `${signInUrl}  (works once, for an hour)` : 'with a token, or run `galley token link`'}`,
      ]);
      await firstSignal();
      await stop();
    });

  command(
    program,
    'worker',
    'Run operations and schedules, without the API. Any number may share a data folder and its database.',
    'DATABASE_URL=postgres://galley@db/galley galley worker --concurrency 8',
  )
    .addOption(concurrencyOption())
    .action(async ({ concurrency }) => {
      const { logLevel, actor } = await environment.serviceSettings();
      const { startWorker } = await import('@galley/server');
      const galley = await session.galley();
      const logger = { level: logLevel, stream: process.stderr };
      const signalled = firstSignal();
      const worker = await startWorker({ galley, actor, logger, concurrency });
      const dataFolder = galley.installation.folder;
      session.print({ dataFolder, concurrency }, () => [`Galley is working on ${dataFolder}`]);
      await signalled;
      await worker.stop();
    });
}

/** A second one ends the process at once, as it usually does. */
function firstSignal(): Promise<void> {
  return new Promise((resolve) => {
    const heard = () => {
      process.off('SIGINT', heard).off('SIGTERM', heard);
      resolve();
    };
    process.on('SIGINT', heard).on('SIGTERM', heard);
  });
}
