import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import type { Session } from '../session.ts';
import { allowancesView, discoveryView, rulesChangeView, rulesView } from '../views/rules.ts';
import { command, onBranch, usageError } from './options.ts';

const EXAMPLE = `'{"references":[{"shortcode":"acme_quote","path":"source","to":"post"}]}'`;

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

function objectIn(text: string, what: string): Record<string, unknown> {
  const hint = `Give one JSON object. In a shell, put it in single quotes, as in ${EXAMPLE}.`;
  let value: unknown;
  try {
    value = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw usageError(`${what} is not valid JSON: ${(error as Error).message}.`, hint);
  }
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Record<string, unknown>;
  throw usageError(`${what} is not a JSON object.`, hint);
}

export function addRulesCommands(program: Command, session: Session): void {
  command(
    program,
    'discover <site>',
    'List the options, likely IDs, tables and shortcodes that no rule covers, and propose rules for galley.json.',
    'galley discover staging',
    'galley discover staging --accept acme_quote acme_settings',
  )
    .option('--accept [name...]', 'commit the rules for these names, or for references, options or all')
    .action((site, { accept }) =>
      accept
        ? session.run('acceptProposals', { site, accept: accept === true ? ['all'] : accept }, rulesChangeView)
        : session.run('discover', { site }, discoveryView),
    );

  const rules = program.command('rules').description('Show and change the rules in galley.json, and add profiles');
  const add = (usage: string, description: string, example: string) =>
    onBranch(command(rules, usage, description, `galley rules ${example}`.trim()));
  onBranch(rules.command('list', { isDefault: true }))
    .description("Show a branch's rules and profiles. This is the default.")
    .addHelpText('after', '\nExample:\n  galley rules')
    .action((place) => session.run('listRules', place, rulesView));
  add('add <json>', 'Add a fragment of galley.json, as one commit.', `add ${EXAMPLE}`).action((json, place) =>
    session.run('addRules', { ...place, rules: objectIn(json, 'The rule') }, rulesChangeView),
  );
  add('remove <json>', 'Remove a fragment of galley.json, as one commit.', `remove ${EXAMPLE}`).action((json, place) =>
    session.run('removeRules', { ...place, rules: objectIn(json, 'The rule') }, rulesChangeView),
  );
  add('add-profile <file>', "Add or replace a plugin's profile, as one commit.", 'add-profile acme_polls.json').action(
    (file, place) =>
      session.run('addProfile', { ...place, profile: objectIn(readFileSync(file, 'utf8'), file) }, rulesChangeView),
  );
  add('remove-profile <id>', "Remove a plugin's profile, as one commit.", 'remove-profile acme_polls').action(
    (id, place) => session.run('removeProfile', { ...place, id }, rulesChangeView),
  );
}
