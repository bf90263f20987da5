import { type Command, Option } from 'commander';
import type { Session } from '../session.ts';
import { ask } from '../terminal.ts';
import { branchesView, fetchView, logView, mergeView, pushView, resetView, squashView } from '../views/history.ts';
import { addOperationsCommand } from './operations.ts';
import { command, onBranch, usageError, wholeNumber } from './options.ts';

export function addExchangeCommands(program: Command, session: Session): void {
  onBranch(command(program, 'fetch', "Download the remote's commits, without merging.", 'galley fetch')).action(
    (options) => session.run('fetch', options, fetchView),
  );
  onBranch(command(program, 'pull', "Fetch, and merge the remote's branch. No site is touched.", 'galley pull')).action(
    (options) => session.run('pull', options, mergeView),
  );
  onBranch(command(program, 'push', 'Upload the branch. It never forces.', 'galley push', 'galley push --pull-request'))
    .option('--pull-request', 'push to galley/BRANCH, and open or update a pull or merge request')
    .option('--base <branch>', "the branch that it goes into (default: the same, or else the remote's default)")
    .action((options) => session.run('push', options, pushView));
  onBranch(
    command(
      program,
      'squash',
      'Fold the unpushed commits into one with the same files, after the host has refused one. No site is touched.',
      'galley squash',
      'galley squash -m "Add the spring offer"',
    ),
  )
    .option('-m, --message <text>', 'the message (by default, one that quotes no content)')
    .action((options) => session.run('squash', options, squashView));
  onBranch(
    command(
      program,
      'merge [from]',
      'Merge a branch, or finish or abort the merge that is waiting.',
      'galley merge redesign',
      'galley merge --continue',
    ),
  )
    .addOption(new Option('--continue', 'commit the merge, once its conflicts are resolved').conflicts('abort'))
    .option('--abort', 'give it up, which leaves everything as it was before')
    .action((from, options) => {
      if (from && (options.continue || options.abort))
        throw usageError(
          '--continue and --abort take no branch to merge.',
          'Use --branch for the branch that is waiting.',
        );
      return session.run('merge', { from, ...options }, mergeView);
    });
}

export function addHistoryCommands(program: Command, session: Session): void {
  onBranch(
    command(
      program,
      'log [path]',
      'List the commits of the branch, or of one item.',
      'galley log',
      'galley log wordpress/pages/about.json',
    ),
  )
    .option('--limit <count>', 'how many to show (default: 50)', wholeNumber)
    .option('--offset <count>', 'how many to skip', wholeNumber)
    .action((path, options) => session.run('log', { path, ...options }, logView));
  onBranch(
    command(
      program,
      'revert <commit>',
      'Undo one commit on the branch, keeping the later ones.',
      'galley revert 3f9c2ab1',
    ),
  ).action((commit, options) => session.run('revert', { commit, ...options }, mergeView));
  onBranch(
    command(
      program,
      'restore <path>',
      'Commit an item as an earlier commit had it.',
      'galley restore wordpress/pages/about.json --from 3f9c2ab1~1',
    ),
  )
    .requiredOption('--from <commit>', 'the commit to take it from')
    .action((path, options) => session.run('restore', { path, ...options }, mergeView));

  const branch = program.command('branch').description('List and create branches');
  onBranch(command(branch, 'list', 'List the branches.', 'galley branch list')).action((options) =>
    session.run('listBranches', options, branchesView),
  );
  onBranch(
    command(
      branch,
      'create <name>',
      'Create a branch. `site set --branch` puts a site on it.',
      'galley branch create redesign',
    ),
  )
    .option('--from <commit>', 'where it starts (by default, the head of --branch)')
    .action((name, options) => session.run('createBranch', { name, ...options }, branchesView));

  onBranch(
    command(
      program,
      'reset',
      'Reset the local branch, keeping a backup. No site or remote is touched.',
      'galley reset',
      'galley reset --to empty --confirm default',
    ),
  )
    .option('--to <commit>', 'remote, empty or a commit', 'remote')
    .option('--confirm <repo>', "the repository's name, in place of the question")
    .action(async (options) => {
      const question = `This takes local commits off ${options.branch}. Type the repository's name, ${options.repo}, to go on: `;
      const confirm = options.confirm ?? (process.stdin.isTTY ? await ask(question) : '');
      await session.run('reset', { ...options, confirm }, resetView);
    });
  addOperationsCommand(program, session);
}
