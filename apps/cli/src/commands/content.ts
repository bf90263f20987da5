import type { Command } from 'commander';
import type { Session } from '../session.ts';
import { applyView, commitView, statusView } from '../views/changes.ts';
import { diffView } from '../views/diff.ts';
import { mergeView, pushView } from '../views/history.ts';
import { restorePointsView } from '../views/releases.ts';
import { command, onlyOption, wholeNumber } from './options.ts';

const MESSAGE = ['-m, --message <text>', 'the commit message (by default, a summary of the changes)'] as const;

const applyOptions = (added: Command): Command =>
  added
    .option('--dry-run', 'show the plan and its ID, and write nothing')
    .option('--force', 'let the branch win where both sides changed, and allow removals that are many or in use')
    .option('--prune', 'also remove what exists only on the site')
    .option('--plan-id <id>', 'refuse unless the plan is still that of this dry run');

export function addContentCommands(program: Command, session: Session): void {
  command(
    program,
    'status <site>',
    'Show what has changed on a site and on its branch.',
    'galley status staging',
  ).action((site) => session.run('status', { site }, statusView));
  command(
    program,
    'diff <site>',
    'Show the edits between two of: live, local, remote, a commit.',
    'galley diff staging                            # what the site has and the branch lacks',
    'galley diff live --from live --to local        # what the branch has and the site lacks',
    'galley diff staging --from local --to remote --only wordpress/pages/about.json',
  )
    .option('--from <side>', 'the older side', 'local')
    .option('--to <side>', 'the newer side', 'live')
    .addOption(onlyOption('only these domains, items or folders'))
    .option('--limit <count>', 'how many items to show (default: 1000)', wholeNumber)
    .option('--offset <count>', 'how many items to skip', wholeNumber)
    .action((site, options) => session.run('diff', { site, ...options }, diffView));
  command(
    program,
    'commit <site>',
    "Record a site's edits on its branch.",
    'galley commit staging -m "New pricing page"',
    'galley commit staging --only wordpress_menus wordpress/pages/about.json',
  )
    .option(...MESSAGE)
    .addOption(onlyOption('only these domains, items or folders, and the new items that they need'))
    .action((site, options) => session.run('commit', { site, ...options }, commitView));
  applyOptions(
    command(
      program,
      'apply <site>',
      "Write the branch's changes to a site. Edits made on the site stay.",
      'galley apply live --dry-run',
      'galley apply live --only wordpress/pages/about.json',
      'galley apply fresh --force --prune      # make a new site exactly like the branch',
    ),
  )
    .addOption(onlyOption('only these domains, items or folders, and the missing items that they need'))
    .action((site, options) => session.run('apply', { site, ...options }, (result) => applyView(result, 'apply')));
  command(
    program,
    'rollback <site>',
    "Undo a site's last deploy or apply, or several. It stops at anything edited since.",
    'galley rollback live',
    'galley rollback live --to 12            # undo all that came after release 12',
  )
    .option('--to <id>', 'go back to this release, or to this restore point')
    .option('--list', 'list the restore points')
    .option('--dry-run', 'show the plan, and write nothing')
    .option('--force', 'overwrite newer edits, and remove what has been put to use since')
    .action((site, { list, ...options }) =>
      list
        ? session.run('listRestorePoints', { site }, restorePointsView)
        : session.run('rollback', { site, ...options }, (result) => applyView(result, 'rollback')),
    );

  command(
    program,
    'commit-push-all <site>',
    'Commit a site, pull, and push.',
    'galley commit-push-all staging -m "Spring campaign"',
  )
    .option(...MESSAGE)
    .action((site, options) =>
      session.run('commitPushAll', { site, ...options }, ({ commit, pull, push }) => [
        ...commitView(commit),
        ...(pull && pull.outcome !== 'unchanged' ? mergeView({ ...pull, warnings: [] }) : []),
        ...(push ? pushView(push) : ['The repository has no remote, so nothing was pushed.']),
      ]),
    );
  applyOptions(
    command(program, 'pull-apply-all <site>', 'Pull, and apply to a site.', 'galley pull-apply-all live'),
  ).action((site, options) =>
    session.run('pullApplyAll', { site, ...options }, ({ pull, apply }) => [
      pull ? `Pulled ${pull.branch}.` : 'The repository has no remote, so nothing was pulled.',
      ...applyView(apply, 'apply'),
    ]),
  );
}
