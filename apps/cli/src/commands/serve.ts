import { randomBytes } from 'node:crypto';
import { GalleyError } from '@galley/sync';
import type { Command } from 'commander';
import * as environment from '../environment.ts';
import type { Session } from '../session.ts';
import { command, usageError, wholeNumber } from './options.ts';

const SHORTEST_TOKEN = 16;

export function addServeCommand(program: Command, session: Session, version: string): void {
  command(
    program,
    'serve',
    'Run the service, with its REST API under /api/v1.',
    'GALLEY_TOKEN=$(openssl rand -hex 32) galley serve --port 4780',
  )
    .option('--port <port>', 'the port', wholeNumber, 4780)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .action(async ({ port, host }) => {
      const given = environment.token();
      if (given && given.length < SHORTEST_TOKEN) {
        throw usageError(
          `GALLEY_TOKEN is shorter than ${SHORTEST_TOKEN} characters.`,
          'Use a long random one, as from `openssl rand -hex 32`.',
        );
      }
      if (port > 65_535) throw usageError(`${port} is not a port.`, 'Choose one up to 65535.');
      const token = given ?? randomBytes(24).toString('base64url');
      const { buildApp } = await import('@galley/server');
      const galley = await session.galley();
      const logger = { level: process.env.GALLEY_LOG_LEVEL || 'warn', stream: process.stderr };
      const app = await buildApp({ galley, token, actor: environment.author('Galley'), version, logger });
      const url = await app.listen({ port, host }).catch((error: Error) => {
        throw new GalleyError({
          code: 'cannot_listen',
          message: `${error.message}.`,
          hint: 'Choose another --port or --host.',
        });
      });

      session.print({ url, dataFolder: galley.installation.folder, ...(!given && { token }) }, () => [
        `Galley is listening on ${url}`,
        `  API    ${url}/api/v1/openapi.json`,
        `  Data   ${galley.installation.folder}`,
        `  Token  ${given ? 'GALLEY_TOKEN' : `${token}  (for this run only; set GALLEY_TOKEN to keep one)`}`,
      ]);
      await new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
      await app.close();
    });
}
