import { readFileSync, writeFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, it, onTestFinished } from 'vitest';
import { sitePair } from '../harness/deployment.ts';
import { TestGalley } from '../harness/galley.ts';
import { startGitServer } from '../harness/git-server.ts';
import { snapshot } from '../harness/snapshot.ts';

const paragraph = (text: string) => `<!-- wp:paragraph -->\n<p>${text}</p>\n<!-- /wp:paragraph -->`;
const write = (site, text: string) =>
  site.php(`wp_update_post(['ID' => find_post('about')->ID, 'post_content' => $input]);`, paragraph(text));

it('takes two installations through a remote, a conflict and its resolution', async () => {
  const { staging, production } = await sitePair({
    fill: `make_post(['post_title' => "About\\e[2J", 'post_name' => 'about', 'post_content' => '${paragraph('In a garage.')}']);`,
  });
  const git = await startGitServer();
  onTestFinished(() => git.stop());
  const remote = git.createRemote();
  const [laptop, server] = [await TestGalley.forThisTest(), await TestGalley.forThisTest()];
  const says = async (galley: TestGalley, line: string, input = '') => {
    const { code, stdout, stderr } = await galley.cli(line.split(' '), input);
    return `${code} ${stdout}${stderr}`;
  };
  for (const [galley, site] of [
    [laptop, staging],
    [server, production],
  ] as const) {
    expect(
      await says(galley, `site add ${site.name} --url ${site.url} --user admin --password-stdin`, `${site.password}\n`),
    ).toMatch(/^0 Connected/);
    expect(await says(galley, `remote set ${remote.url} --token-stdin`, remote.token)).toMatch(/^0 /);
  }
  expect(await says(server, 'pull')).toMatch(/^0 main is unchanged/);
  expect(await says(laptop, 'commit-push-all staging -m First')).toMatch(/^0 Committed.*Pushed 1 commit/s);
  expect(await says(server, 'pull-apply-all production')).toMatch(/^0 .*added +wordpress\/pages\/about.json/s);

  await write(production, 'In a shed.');
  await write(staging, 'In a cellar.');
  const diff = await says(laptop, 'diff staging');
  expect(diff).toContain('In a [-garage-]{+cellar+}.');
  expect(diff).not.toContain('\x1b');
  expect(await says(server, 'commit-push-all production')).toMatch(/^0 /);
  expect(await says(laptop, 'commit staging -m Cellar')).toMatch(/^0 /);
  expect(await says(laptop, 'push')).toMatch(/^3 .*galley pull/s);
  expect(await says(laptop, 'pull')).toMatch(/^3 .*1 conflict in wordpress\/pages\/about.json/s);
  expect(await says(laptop, 'conflicts')).toMatch(/--ours staging.*cellar.*--theirs production.*shed/s);

  const file = `${laptop.dataFolder}/edited.html`;
  const [{ ours }] = JSON.parse((await laptop.cli(['conflicts', '--json'])).stdout).conflicts;
  writeFileSync(file, `${ours}<!-- wp:group -->\n`);
  expect(await says(laptop, `resolve 1 --file ${file}`)).toMatch(/^2 .*cannot be resolved that way/);
  writeFileSync(file, `${ours.replace('cellar', 'barn')}\n`);
  expect(await says(laptop, `resolve 1 --file ${file}`)).toMatch(/^0 Every conflict is resolved/);
  for (const line of ['merge --continue', 'apply staging', 'push']) expect(await says(laptop, line)).toMatch(/^0 /);
  expect(await says(server, 'pull-apply-all production')).toMatch(/^0 /);

  expect(await production.php(`return find_post('about')->post_content;`)).toBe(paragraph('In a barn.'));
  expect(await snapshot(production)).toEqual(await snapshot(staging));
  expect(remote.git('rev-list', '--merges', '--count', 'main').trim()).toBe('1');
  expect(await says(laptop, 'status staging')).toContain('Nothing to commit, and nothing to apply.');
});

it.each([
  ['status nowhere', 1, 'unknown_site'],
  ['push', 1, 'no_remote'],
  ['apply', 2, 'usage'],
  ['frobnicate', 2, 'usage'],
  ['site add ../x --url https://example.invalid --user a --password-stdin', 2, 'invalid_input'],
  ['site add x --url https://example.invalid --user a --password=hunter2', 2, 'usage'],
  ['reset', 3, 'not_confirmed'],
])('answers `%s --json` with one JSON document and exit code %i', async (line, exit, code) => {
  const result = await (await TestGalley.forThisTest()).cli([...line.split(' '), '--json'], 'hunter2');
  expect([result.code, JSON.parse(result.stdout).error]).toEqual([
    exit,
    expect.objectContaining({ code, hint: expect.any(String) }),
  ]);
  expect(result.stdout + result.stderr).not.toContain('hunter2');
});

it('saves the bridge as a plugin that WordPress can install', async () => {
  const galley = await TestGalley.forThisTest();
  const { file } = JSON.parse((await galley.cli(['bridge', '--out', `${galley.dataFolder}/b.zip`, '--json'])).stdout);
  const names = Object.keys(unzipSync(readFileSync(file)));
  expect(names).toContain('galley-bridge/galley-bridge.php');
  expect(names.filter((name) => !name.startsWith('galley-bridge/'))).toEqual([]);
});
