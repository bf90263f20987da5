import { renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pluginArchive } from '@galley/sync';
import { type Command, Option } from 'commander';
import type { Session } from '../session.ts';
import { readSecret, withoutControlCodes } from '../terminal.ts';
import { domainsView, siteListView, siteView } from '../views/setup.ts';
import { commaList, command, usageError } from './options.ts';
import { addRemoteCommands } from './remote.ts';
import { addAllowCommand } from './rules.ts';

function siteOptions(added: Command): Command {
  return added
    .option('--password-stdin', 'read the application password, or env:NAME, from standard input')
    .option('--repo <name>', 'the repository that it follows (at first: default)')
    .option('--branch <name>', 'the branch that it follows (at first: main)')
    .addOption(
      new Option('--mode <mode>', 'push_only is never applied to; pull_only is never committed from').choices([
        'both',
        'push_only',
        'pull_only',
      ]),
    )
    .option('--domains <list>', 'core, all, plugins or IDs, with commas between (at first: core)', commaList)
    .addOption(
      new Option('--attachments <which>', 'the media to manage (at first: referenced)').choices([
        'referenced',
        'marked',
        'all',
      ]),
    )
    .option('--allow-http', 'allow plain HTTP to a host other than loopback');
}

function addValue(given: string, earlier: Record<string, string | null> = {}): Record<string, string | null> {
  const at = given.indexOf('=');
  return { ...earlier, ...(at < 0 ? { [given]: null } : { [given.slice(0, at)]: given.slice(at + 1) }) };
}

function addSiteCommands(program: Command, session: Session): void {
  const site = program.command('site').description('Connect and configure sites');
  siteOptions(
    command(
      site,
      'add <name>',
      'Connect a site. It needs the bridge plugin, and an application password of an administrator.',
      'galley site add staging --url https://staging.example.com --user admin --password-stdin',
      'galley site add live --url https://example.com --user admin --password-stdin --domains all < password.txt',
    )
      .requiredOption('--url <address>', "the site's address")
      .requiredOption('--user <login>', "an administrator's login"),
  ).action(async (name, { passwordStdin, ...options }) => {
    if (!passwordStdin && !process.stdin.isTTY)
      throw usageError('A site needs an application password.', 'Add --password-stdin, and pipe it in.');
    const password = await readSecret('Application password');
    await session.run('addSite', { name, password, ...options }, (site) => [
      ...siteView(site, 'Connected'),
      `Next: galley status ${name}`,
    ]);
  });
  command(site, 'list', 'List the sites.', 'galley site list').action(() => session.run('listSites', {}, siteListView));
  siteOptions(
    command(
      site,
      'set <name>',
      "Change a site's settings, or switch its branch.",
      'galley site set staging --branch redesign',
      'galley site set live --mode pull_only',
      'galley site set staging --value blog_public=0',
    )
      .option(
        '--value <option=text>',
        'have every apply set an option on this site alone; without "=", stop that',
        addValue,
      )
      .option('--url <address>', "the site's address")
      .option('--user <login>', "an administrator's login"),
  ).action(async (name, { passwordStdin, value: values, ...options }) => {
    const password = passwordStdin ? await readSecret('Application password') : undefined;
    await session.run('changeSite', { site: name, password, values, ...options }, (site) => siteView(site, 'Changed'));
  });
  addAllowCommand(site, session);
  command(site, 'test <name>', 'Test the connection to a site.', 'galley site test staging').action((name) =>
    session.run('testSite', { site: name }, (site) => siteView(site, 'Reached')),
  );
  command(
    site,
    'remove <name>',
    'Forget a site. The site and the repository stay as they are.',
    'galley site remove staging',
  ).action((name) =>
    session.run('removeSite', { site: name }, (site) => [
      withoutControlCodes(`Removed ${site.name}. Revoke its application password in WordPress.`),
    ]),
  );
}

function addDomainCommands(program: Command, session: Session): void {
  const domains = command(
    program,
    'domains <site>',
    'List, enable or disable the kinds of content that a site manages.',
    'galley domains staging',
  );
  domains.action((site) => session.run('listDomains', { site }, domainsView));
  for (const verb of ['enable', 'disable'] as const) {
    const description =
      verb === 'enable' ? 'Manage further domains.' : 'Stop managing domains. Their files and their objects stay.';
    command(
      domains,
      `${verb} <site> <id...>`,
      description,
      `galley domains ${verb} staging custom_post_type_recipe`,
    ).action((site, ids: string[]) =>
      session.run('switchDomains', { site, [verb]: ids.flatMap(commaList) }, domainsView),
    );
  }
}

export function addSetupCommands(program: Command, session: Session): void {
  command(program, 'bridge', 'Save the bridge plugin, to upload to each site.', 'galley bridge --out galley-bridge.zip')
    .option('--out <file>', 'where to save it', 'galley-bridge.zip')
    .action(({ out }) => {
      const file = path.resolve(out);
      const archive = pluginArchive();
      writeFileSync(`${file}.part`, archive);
      renameSync(`${file}.part`, file);
      session.print({ file, bytes: archive.length }, () => [
        `Saved ${file}.`,
        'In WordPress: Plugins > Add New > Upload Plugin, then Activate.',
      ]);
    });
  addSiteCommands(program, session);
  addDomainCommands(program, session);
  addRemoteCommands(program, session);
}
