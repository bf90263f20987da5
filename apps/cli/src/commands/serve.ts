import type { Command } from 'commander';
import * as environment from '../environment.ts';
import type { Session } from '../session.ts';
import { command, usageError, wholeNumber } from './options.ts';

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
    .action(async ({ port, host }) => {
      if (port > 65_535) throw usageError(`${port} is not a port.`, 'Choose one up to 65535.');
      const { logLevel, ...settings } = await environment.serviceSettings();
      const { startService } = await import('@galley/server');
      const galley = await session.galley();
      const logger = { level: logLevel, stream: process.stderr };
      const { url, signInUrl, stop } = await startService({ galley, version, logger, port, host, ...settings });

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
