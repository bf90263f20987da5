import type { OutputOf } from '@galley/sync';
import type { Command } from 'commander';
import type { Session } from '../session.ts';
import { collectView, deployView, releasesView, releaseView } from '../views/releases.ts';
import { command, onlyOption, wholeNumber } from './options.ts';

function exitCodeOf({ conflicts, blocked, failed, proof }: OutputOf<'deploy'>): number {
  if (conflicts.length + blocked.length > 0) return 3;
  return Number(failed.length > 0 || Boolean(proof?.problems.length));
}

export function addDeployCommands(program: Command, session: Session): void {
  command(
    program,
    'deploy <source> <target>',
    "Put one site's work on another, and prove that it worked. The target's own edits are kept and merged.",
    'galley deploy staging live -m "New pricing page"',
    'galley deploy staging live --only wordpress/pages/about.json',
    'galley deploy staging live -m "Summer sale" --at "2030-06-01 09:00"',
    'galley deploy live staging              # refresh staging, and keep the work there',
  )
    .option('-m, --message <text>', "the release's name (by default, the titles of its items)")
    .addOption(onlyOption('only these domains, items or folders, and the missing items that they need'))
    .option('--dry-run', 'show the plan, and commit and write nothing')
    .option('--at <time>', "ship what is there now at this time, in the target's time zone")
    .option('--no-proof', 'do not load the pages afterwards')
    .option('--undo-on-failure', 'roll back if a write fails or the proof finds a problem')
    .option('--force', 'allow removals that are many or in use')
    .action((from, to, options) => session.run('deploy', { from, to, ...options }, deployView, exitCodeOf));

  command(
    program,
    'collect <site>',
    "Make a release of each request that a site's editors have sent. A running service does this by itself.",
    'galley collect staging',
  ).action((site) => session.run('collectRequests', { site }, collectView));

  const releases = command(
    program,
    'releases',
    'List, approve and cancel releases.',
    'galley releases live',
    'galley releases approve 12',
  );
  releases
    .command('list [site]', { isDefault: true })
    .description('List the releases, newest first. This is the default.')
    .addHelpText('after', '\nExample:\n  galley releases live')
    .option('--state <state>', 'only those in this state, such as requested or scheduled')
    .option('--limit <count>', 'how many to show (default: 50)', wholeNumber)
    .action((site, options) => session.run('listReleases', { site, ...options }, releasesView));
  command(releases, 'show <id>', 'Show a release, with its items and its proof.', 'galley releases show 12').action(
    (id) => session.run('getRelease', { id }, releaseView),
  );
  command(
    releases,
    'approve <id>',
    'Ship a release that was sent from WordPress, or go on with one that waits.',
    'galley releases approve 12',
  ).action((id) => session.run('approveRelease', { id }, deployView, exitCodeOf));
  command(releases, 'ship <id>', 'Ship a release now, without waiting for its hour.', 'galley releases ship 12').action(
    (id) => session.run('shipRelease', { id }, deployView, exitCodeOf),
  );
  command(
    releases,
    'cancel <id>',
    'Cancel a release that has not shipped. The source keeps its work.',
    'galley releases cancel 12',
  ).action((id) =>
    session.run('cancelRelease', { id }, ({ from }) => [`Cancelled release ${id}. ${from} still has its work.`]),
  );
}
