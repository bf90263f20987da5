import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildApp } from '@galley/server';
import { Galley } from '@galley/sync';
import { Command } from 'commander';
import { buildProgram } from '../../apps/cli/src/program.ts';
import { Session } from '../../apps/cli/src/session.ts';
import manifest from '../../package.json' with { type: 'json' };
import type { OpenApi } from './openapi.ts';

/** The root, and after it each command, before its own subcommands. */
export function allCommands(): Command[] {
  const program = new Command('galley');
  buildProgram(program, new Session(() => ({})), false);
  const withInner = (command: Command): Command[] => [command, ...command.commands.flatMap(withInner)];
  return withInner(program);
}

export const fullName = (command: Command): string =>
  command.parent ? `${fullName(command.parent)} ${command.name()}` : command.name();

/** As a service gives it out. */
export async function openApiDocument(): Promise<OpenApi> {
  const dataFolder = mkdtempSync(join(tmpdir(), 'galley-reference-'));
  const galley = await Galley.open({ dataFolder });
  const app = await buildApp({ galley, version: manifest.version, actor: { name: 'Galley', email: '' } });
  try {
    return (await app.inject('/api/v1/openapi.json')).json();
  } finally {
    await app.close();
    await galley.close();
    rmSync(dataFolder, { recursive: true, force: true });
  }
}
