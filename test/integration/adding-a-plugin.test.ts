import { cp } from 'node:fs/promises';
import { expect, it } from 'vitest';
import { collidingPair } from '../harness/colliding-pair.ts';
import { sharedHost } from '../harness/deployment.ts';
import { codesOf, visit } from '../harness/editing.ts';
import { CLEAN } from '../harness/galley.ts';
import { blocksOf } from '../harness/manual.ts';

const host = sharedHost();
const [PROFILE] = blocksOf('adding-a-plugin.md', 'json');
const [ALLOW, DEPLOY] = blocksOf('adding-a-plugin.md', 'sh');
const POLL = 'wordpress/plugins/acme_polls/tables/acme_polls/soup-or-salad.json';

const sql = (site, query) =>
  site.php('return $wpdb->get_results(str_replace("#", $wpdb->prefix . "acme_poll", $input), ARRAY_N);', query);
const pollOn = async (site, slug = 'lunch') =>
  /<form class="poll">(.*?)<\/form>/.exec(await visit(site, `/${slug}/`))?.[1];

/** Each site has a poll with the number 1. */
async function pollSites() {
  const pair = await collidingPair(host(), {
    domains: ['core'],
    async prepare(site) {
      const source = new URL('../harness/php/acme-polls.php', import.meta.url);
      await cp(source, `${site.contentDir}/plugins/acme-polls/acme-polls.php`);
      await site.php(`or_throw(activate_plugin('acme-polls/acme-polls.php'));`);
    },
    fill: `
      $poll = acme_poll_add('Soup or salad?', ['Soup', 'Salad'], make_post(['post_title' => 'Thanks']));
      make_post(['post_title' => 'Lunch', 'post_content' => "[acme_poll id=\\"$poll\\"]"]);
      acme_poll_vote('Soup', 'tester@example.test');
      update_option('acme_polls_settings', ['colour' => 'red', 'api_key' => 'staging-key-1234', 'test_mode' => true]);`,
  });
  const { staging, production, galley } = pair;
  await pair.commit();
  await galley.call('apply', { site: 'production', force: true });
  await production.php(`acme_poll_add('Who should go?', ['Nobody']);`);
  const run = async (commands) => {
    for (const line of commands
      .trim()
      .split('\n')
      .filter((line) => line !== 'galley pull')) {
      const words = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
      expect(
        await galley.cli(words.slice(1), '', { GALLEY_SITE_SECRET_ACME_POLLS_KEY: 'live-key-5678' }),
        line,
      ).toMatchObject({ code: 0 });
    }
  };
  expect([await pollOn(staging), await pollOn(production)]).toEqual([
    'Soup or salad?|Soup|Salad|thanks',
    'Who should go?|Nobody|',
  ]);
  await galley.editFiles({ 'galley-profiles/acme_polls.json': PROFILE });
  return { ...pair, run };
}

it("takes the manual's plugin from nothing to a correct deploy, and through edits, a merge and a rollback", async () => {
  const { staging, production, galley, commit, deploy, run, everythingInGit } = await pollSites();
  await run(ALLOW + DEPLOY);
  expect(await pollOn(production)).toBe('Soup or salad?|Soup|Salad|thanks');
  expect(await sql(production, 'SELECT id, question FROM #s')).toEqual([
    ['1', 'Who should go?'],
    ['2', 'Soup or salad?'],
  ]);
  expect(await production.php(`return get_option('acme_polls_settings');`)).toEqual({
    colour: 'red',
    api_key: 'live-key-5678',
  });
  expect((await galley.files()).has(POLL)).toBe(true);
  expect(await everythingInGit()).not.toMatch(/tester@|staging-key|live-key|"(votes|views)":/);

  await production.php(`acme_poll_vote('Salad', 'visitor@example.test');`);
  await sql(production, 'UPDATE #s SET is_open = 0 WHERE id = 2');
  expect((await galley.differences(production)).uncommitted).toEqual([]);

  await sql(staging, `UPDATE #s SET question = 'Soup or greens?' WHERE id = 1`);
  await sql(production, `UPDATE #_answers SET label = 'Broth' WHERE label = 'Soup'`);
  await commit(production);
  await deploy();
  expect(await pollOn(production)).toBe('Soup or greens?|Broth|Salad|thanks');
  expect(await sql(production, 'SELECT votes FROM #_answers WHERE poll_id = 2')).toEqual([['0'], ['1']]);
  expect(await sql(production, 'SELECT is_open FROM #s WHERE id = 2')).toEqual([['0']]);

  await galley.call('rollback', { site: 'production' });
  expect(await pollOn(production)).toBe('Soup or salad?|Broth|Salad|thanks');
  await galley.call('apply', { site: 'production' });

  await galley.editFiles({ [POLL]: undefined });
  expect((await galley.refusal('apply', { site: 'production' })).message).toContain(
    'in use: wordpress/pages/lunch.json',
  );
  await galley.call('apply', { site: 'production', force: true });
  await production.php(`acme_poll_add('Tea?', []);`);
  await galley.call('rollback', { site: 'production' });
  expect(await sql(production, 'SELECT id, question FROM #s WHERE id = 2')).toEqual([['2', 'Soup or greens?']]);
});

it('takes a new profile for no edit, and lets it do nothing that a site has not allowed', async () => {
  const { staging, production, galley, run } = await pollSites();
  expect(await galley.differences(staging)).toEqual(CLEAN);
  await run(ALLOW.replace(/^.*allow production.*$/m, ''));
  expect((await galley.differences(staging)).uncommitted).not.toContain('wordpress/pages/lunch.json');
  await galley.call('commit', { site: 'staging' });
  const status = await galley.call('status', { site: 'production' });
  expect(status.warnings.find(({ code }) => code === 'profile_not_allowed')?.message).toContain(
    'galley site allow production table:acme_polls table:acme_poll_answers option:acme_polls_settings',
  );
  expect(codesOf(await galley.call('apply', { site: 'production' }))).toContain('unresolved_reference');
  expect(await sql(production, 'SELECT COUNT(*) FROM #s')).toEqual([['1']]);

  const list = async (name) => {
    const response = await fetch(`${production.url}/?rest_route=/galley/v1/list`, {
      method: 'POST',
      headers: {
        authorization: `Basic ${btoa(`${production.user}:${production.password}`)}`,
        'content-type': 'application/json',
      },
      body: JSON.stringify({
        collections: [{ kind: 'table', type: name }],
        tables: [{ name, id: 'id', title: ['id'] }],
      }),
    });
    return response.text();
  };
  expect(await list('acme_polls')).toContain('has not allowed the table');
  await galley.call('changeAllowances', { site: 'production', grant: ['table:us*'] });
  expect(await list('users')).toContain('never handles the table');

  await run(ALLOW);
  await galley.call('apply', { site: 'production' });
  expect(await pollOn(production)).toBe('Soup or salad?|Soup|Salad|thanks');
});
