import { GalleyError } from '@galley/sync';
import { type Command, Option } from 'commander';
import { DEFAULT_PORT } from '../environment.ts';
import type { Session } from '../session.ts';
import { readSecret, withoutControlCodes } from '../terminal.ts';
import { automationView, limitsView, schedulesView, settingsView, tokensView } from '../views/service.ts';
import { command, orOff, wholeNumber } from './options.ts';

function addTokenCommands(program: Command, session: Session): void {
  const token = program.command('token').description('Give people and programs access to the service');
  command(
    token,
    'create <name>',
    'Create a token. It is shown only once.',
    'galley token create deploy --role editor',
    'galley token create bakery --role editor --repo bakery',
  )
    .addOption(new Option('--role <role>', 'what it may do').choices(['viewer', 'editor', 'admin']).default('viewer'))
    .option('--repo <name...>', 'limit it to these repositories, and their sites')
    .option('--site <name...>', 'limit it to these sites, and the branches that they follow')
    .action((name, { role, repo: repos, site: sites }) =>
      session.run('createToken', { name, role, repos, sites }, (created) => [
        withoutControlCodes(
          `Created ${created.name}, with the role ${created.role}, for ${limitsView(created.limits)}. Copy the token now; it is not shown again.`,
        ),
        created.token,
      ]),
    );
  command(token, 'list', 'List the tokens.', 'galley token list').action(() =>
    session.run('listTokens', {}, tokensView),
  );
  command(token, 'revoke <name|id>', 'Revoke a token, and end its sessions.', 'galley token revoke deploy').action(
    async (given: string) => {
      const { tokens } = await session.call('listTokens', {});
      const found = tokens.find(({ name }) => name === given) ?? tokens.find(({ id }) => String(id) === given);
      if (!found) {
        const [message, hint] = ['No token has that name or ID.', '`galley token list` shows the tokens.'];
        throw new GalleyError({ code: 'unknown_token', kind: 'missing', message, hint });
      }
      await session.run('revokeToken', { id: found.id }, ({ name }) => [withoutControlCodes(`Revoked ${name}.`)]);
    },
  );
  command(token, 'link', 'Print a link that signs a browser in as an administrator.', 'galley token link')
    .option('--port <port>', "the service's port, if it has no public URL", wholeNumber, DEFAULT_PORT)
    .action(({ port }) =>
      session.run('createSignInLink', { origin: session.server ?? `http://127.0.0.1:${port}` }, ({ url }) => [
        'This link works once, for an hour:',
        url,
      ]),
    );
}

export function addServiceCommands(program: Command, session: Session): void {
  addTokenCommands(program, session);
  command(
    program,
    'automation <site>',
    'Show or set what the service does for a site by itself.',
    'galley automation live --commit-every 1h',
    'galley automation staging --sends-to live',
    'galley automation staging --auto-apply on --notify-stdin < chat-webhook.txt',
  )
    .option('--commit-every <interval|cron|off>', 'commit and push the site on a schedule')
    .addOption(new Option('--auto-apply <state>', 'pull and apply whenever the branch moves').choices(['on', 'off']))
    .option('--sends-to <site|off>', 'give its editors "Send to live" in wp-admin, which deploys to that site')
    .option('--collect-every <interval|cron>', 'how often to ask for what they have sent')
    .addOption(new Option('--notify <url|off>', 'the webhook to call when either stops').conflicts('notifyStdin'))
    .option('--notify-stdin', 'read that address from standard input, if it is a secret')
    .option('--allow-http', 'allow plain HTTP to a host other than loopback')
    .action(async (site, { commitEvery, autoApply, sendsTo, collectEvery, notify, notifyStdin, allowHttp }) => {
      const changes = {
        commitEvery: orOff(commitEvery),
        autoApply: autoApply && autoApply === 'on',
        sendsTo: orOff(sendsTo),
        collectEvery,
        notifyUrl: notifyStdin ? await readSecret('Address') : orOff(notify),
      };
      if (!hasAny(changes)) return session.run('getAutomation', { site }, automationView);
      await session.run('setAutomation', { site, allowHttp, ...changes }, automationView);
    });
  command(program, 'schedules', "List the service's schedules, and how they last went.", 'galley schedules').action(
    () => session.run('listSchedules', {}, schedulesView),
  );
  command(program, 'settings', "Show or change the service's settings.", 'galley settings --retention-days 90')
    .option('--retention-days <days>', 'how long operations stay in the log; 0 is for ever', wholeNumber)
    .option('--public-url <url|off>', 'where browsers and hosts reach the service')
    .option('--status-every <interval|cron|off>', "how often each site's cached status is renewed")
    .action(({ retentionDays, publicUrl, statusEvery }) => {
      const changes = { retentionDays, publicUrl: orOff(publicUrl), statusEvery: orOff(statusEvery) };
      return hasAny(changes)
        ? session.run('setSettings', changes, settingsView)
        : session.run('getSettings', {}, settingsView);
    });
}

const hasAny = (changes: object): boolean => Object.values(changes).some((value) => value !== undefined);
