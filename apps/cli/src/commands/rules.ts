import type { Command } from 'commander';
import type { Session } from '../session.ts';
import { allowancesView, discoveryView } from '../views/rules.ts';
import { command } from './options.ts';

export function addAllowCommand(site: Command, session: Session): void {
  command(
    site,
    'allow <name> [allowance...]',
    "Let the repository manage further options (option:NAME) and plugins' tables (table:NAME), or deploy code (php), on a site. With none, list them.",
    "galley site allow live option:acme_settings 'option:options_*'",
    'galley site allow live table:acme_polls',
    'galley site allow live php --revoke',
  )
    .option('--revoke', 'take them back')
    .action((name, given: string[], { revoke }) =>
      given.length === 0
        ? session.run('listAllowances', { site: name }, allowancesView)
        : session.run('changeAllowances', { site: name, [revoke ? 'revoke' : 'grant']: given }, allowancesView),
    );
}

export function addRulesCommands(program: Command, session: Session): void {
  command(
    program,
    'discover <site>',
    'List the options, likely IDs, tables and shortcodes that no rule covers, and propose rules for galley.json.',
    'galley discover staging',
  ).action((site) => session.run('discover', { site }, discoveryView));
}
