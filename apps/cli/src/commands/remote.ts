import { type Command, Option } from 'commander';
import type { Session } from '../session.ts';
import { ask, readSecret } from '../terminal.ts';
import { followView, keepLocalView } from '../views/history.ts';
import { initView, remoteResetView, remoteTestView, remoteView, webhookView } from '../views/remote.ts';
import { command, onBranch, orOff, repoOption } from './options.ts';

export function addRemoteCommands(program: Command, session: Session): void {
  const remote = program.command('remote').description('Connect a repository to GitHub, GitLab or any Git HTTP remote');
  command(
    remote,
    'set <url>',
    "Set the repository's remote. The address may be for HTTPS, for SSH, or of a page in the browser.",
    'galley remote set https://github.com/example/content --token-stdin',
    'galley remote set git@code.example.com:web/sites/content.git --provider gitlab --token-stdin',
  )
    .option('--token-stdin', 'read the access token, or env:NAME, from standard input')
    .option('--username <name>', 'the user name that goes with the token, for a server that checks it')
    .addOption(new Option('--provider <name>', 'where the address does not tell').choices(['github', 'gitlab', 'git']))
    .option('--api-url <address>', "the host's API, if it is not in the usual place")
    .option('--check-every <interval|cron|off>', 'how often the service looks for new commits (at first: 5m)')
    .option('--allow-http', 'allow plain HTTP to a host other than loopback')
    .addOption(repoOption())
    .action(async (url, { tokenStdin, checkEvery, ...options }) => {
      const token = tokenStdin ? await readSecret('Token') : undefined;
      await session.run('setRemote', { url, token, checkEvery: orOff(checkEvery), ...options }, (repo) => [
        ...remoteView(repo),
        'Next: galley remote test',
      ]);
    });
  command(remote, 'show', "Show the repository's remote.", 'galley remote show')
    .addOption(repoOption())
    .action((options) => session.run('getRemote', options, remoteView));
  onBranch(command(remote, 'test', 'Test that the remote can be read and written.', 'galley remote test')).action(
    (options) => session.run('testRemote', options, remoteTestView),
  );
  onBranch(command(remote, 'init', 'Make the first commit in an empty remote.', 'galley remote init')).action(
    (options) => session.run('initRemote', options, initView),
  );
  onBranch(
    command(
      remote,
      'reset',
      "Remove the managed files from the remote's branch, in one commit. History and other files stay.",
      'galley remote reset --confirm default',
    ),
  )
    .option('--confirm <repo>', "the repository's name, in place of the question")
    .action(async (options) => {
      const question = `This removes the managed files from the remote's ${options.branch}. Type the repository's name, ${options.repo}, to go on: `;
      const confirm = options.confirm ?? (process.stdin.isTTY ? await ask(question) : '');
      await session.run('resetRemote', { ...options, confirm }, remoteResetView);
    });
  onBranch(
    command(
      remote,
      'follow',
      'After a force push, drop the commits that the remote dropped. Unpushed work is kept, and no site is touched.',
      'galley remote follow',
    ),
  ).action((options) => session.run('followRemote', options, followView));
  onBranch(
    command(
      remote,
      'keep-local',
      'After a force push, keep the commits that the remote dropped, and pull. The next push puts them back.',
      'galley remote keep-local',
    ),
  ).action((options) => session.run('keepLocal', options, keepLocalView));
  command(
    remote,
    'webhook',
    "Make a secret for the host's webhook, with which a push is noticed at once.",
    'galley remote webhook',
  )
    .addOption(new Option('--secret-stdin', 'read the secret from standard input instead').conflicts('remove'))
    .option('--remove', 'stop taking the webhook')
    .addOption(repoOption())
    .action(async ({ repo, secretStdin, remove }) => {
      if (remove) return session.run('removeWebhook', { repo }, remoteView);
      const secret = secretStdin ? await readSecret('Secret') : undefined;
      await session.run('setWebhook', { repo, secret }, webhookView);
    });
  command(remote, 'remove', "Forget the repository's remote.", 'galley remote remove')
    .addOption(repoOption())
    .action((options) => session.run('removeRemote', options, remoteView));
}
