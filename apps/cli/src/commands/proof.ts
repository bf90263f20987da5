import type { Command } from 'commander';
import type { Session } from '../session.ts';
import { proofView } from '../views/proof.ts';
import { command, onlyOption } from './options.ts';

export function addProofCommand(program: Command, session: Session): void {
  command(
    program,
    'proof <source> <target>',
    'Load pages of both sites as a visitor, and report what the target gets wrong. With problems it exits 1.',
    'galley proof staging live',
    'galley proof staging live --only wordpress/pages/about.json',
  )
    .addOption(
      onlyOption('these domains, items or folders, and pages that use them (by default, a sample of the site)'),
    )
    .action((from, to, options) =>
      session.run('proof', { from, to, ...options }, proofView, ({ problems }) => Number(problems.length > 0)),
    );
}
