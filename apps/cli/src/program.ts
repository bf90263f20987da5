import { GalleyError } from '@galley/sync';
import { Command, CommanderError } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { addConflictCommands } from './commands/conflicts.ts';
import { addContentCommands } from './commands/content.ts';
import { addDeployCommands } from './commands/deploy.ts';
import { addExchangeCommands, addHistoryCommands } from './commands/history.ts';
import { addMaintenanceCommands } from './commands/maintenance.ts';
import { usageError } from './commands/options.ts';
import { addProofCommand } from './commands/proof.ts';
import { addRulesCommands } from './commands/rules.ts';
import { addServeCommand } from './commands/serve.ts';
import { addServiceCommands } from './commands/service.ts';
import { addSetupCommands } from './commands/setup.ts';
import { addStorageCommands } from './commands/storage.ts';
import { addTransferCommands } from './commands/transfer.ts';
import { Session } from './session.ts';
import { withoutControlCodes } from './terminal.ts';

const AFTERWORD = `
A first deploy:
  galley bridge                     # then install galley-bridge.zip on both sites
  galley site add staging --url https://staging.example.com --user admin
  galley site add live --url https://example.com --user admin
  galley deploy staging live --dry-run
  galley deploy staging live -m "First release"

Exit codes: 0 done, 1 failed, 2 wrong usage, 3 stopped for a decision.
State is kept in GALLEY_DATA, by default ~/.galley.`;

export function buildProgram(program: Command, session: Session, wantsJson: boolean): void {
  program
    .description('Git for WordPress content.')
    .version(manifest.version)
    .option('--json', 'print one JSON document, for errors too')
    .option('--server <url>', 'work through a running service, with GALLEY_TOKEN')
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: () => {}, ...(wantsJson && { writeErr: () => {} }) })
    .addHelpText('after', AFTERWORD);
  addDeployCommands(program.commandsGroup('Deploying:'), session);
  addProofCommand(program, session);
  addContentCommands(program.commandsGroup('Sites and their content:'), session);
  addExchangeCommands(program.commandsGroup('Exchanging and merging:'), session);
  addConflictCommands(program, session);
  addHistoryCommands(program.commandsGroup('History:'), session);
  addTransferCommands(program.commandsGroup('Importing and exporting:'), session);
  addSetupCommands(program.commandsGroup('Setting up:'), session);
  addRulesCommands(program, session);
  addServeCommand(program.commandsGroup('The service:'), session, manifest.version);
  addServiceCommands(program, session);
  addMaintenanceCommands(program.commandsGroup('Upkeep:'), session);
  addStorageCommands(program, session);
}

/** Runs a command line, and returns its exit code. */
export async function run(args: string[]): Promise<number> {
  const program = new Command('galley');
  const session = new Session(() => program.opts());
  // Known before parsing, since a command line that cannot be parsed is answered in JSON too.
  const wantsJson = args.includes('--json');
  buildProgram(program, session, wantsJson);
  try {
    await program.parseAsync(args, { from: 'user' });
    return session.exitCode;
  } catch (caught) {
    if (caught instanceof CommanderError && caught.exitCode === 0) return 0;
    if (caught instanceof CommanderError && caught.code === 'commander.help' && !wantsJson) return 2;
    const error = caught instanceof CommanderError ? fromCommander(caught) : GalleyError.from(caught);
    if (wantsJson) process.stdout.write(`${JSON.stringify({ error }, null, 2)}\n`);
    else process.stderr.write(withoutControlCodes(`${error.message}\n${error.hint}\n`));
    if (error.code === 'internal_error' && error.cause instanceof Error) process.stderr.write(`${error.cause.stack}\n`);
    return error.kind === 'usage' ? 2 : error.kind === 'decision' ? 3 : 1;
  } finally {
    await session.close();
  }
}

function fromCommander({ code, message }: CommanderError): GalleyError {
  // An unknown --password=… or --token=… must not be printed back.
  const reason = message.replace(/^error: /, '').replace(/(unknown option '[^=']*)=.*'/s, "$1'");
  const sentence =
    code === 'commander.help' ? 'A command is missing.' : reason.replace(/^./, (first) => first.toUpperCase());
  const secret = /unknown option '(--password|--token)'/.exec(reason)?.[1];
  const hint = secret ? `Pipe it in with ${secret}-stdin, which keeps it out of the shell's history.` : undefined;
  return usageError(sentence, hint ?? 'Add --help to see the usage.');
}
