import { expect, it } from 'vitest';
import { codes, collidingPair } from '../../harness/colliding-pair.ts';
import { sharedHost } from '../../harness/deployment.ts';
import { shapeLike } from '../../harness/plugin-shapes.ts';

// These sites have rows in the plugins' shapes, and none of the plugins' code.
const host = sharedHost();

const ID = 'id int NOT NULL AUTO_INCREMENT PRIMARY KEY';
const constants = ['RANK_MATH_VERSION', 'REDIRECTION_FILE'];
const RANK_MATH = `${ID}, sources text, url_to text, hits int NOT NULL DEFAULT 0`;
const REDIRECTION = {
  redirection_groups: `${ID}, name varchar(50)`,
  redirection_items: `${ID}, url text, group_id int, position int, action_data text, last_count int NOT NULL DEFAULT 0`,
};
const ADD = `$add = fn ($table, $row) => $wpdb->insert($wpdb->prefix . $table, $row) ? $wpdb->insert_id : throw new Exception($wpdb->last_error);`;

it('carries redirects without their hits, says when a table is missing, and fills one that an option brings', async () => {
  const { staging, production, galley, deploy, expectAlike } = await collidingPair(host(), {
    prepare: (site) =>
      shapeLike(site, {
        constants,
        tables: site.name === 'staging' ? { ...REDIRECTION, rank_math_redirections: RANK_MATH } : {},
      }),
    fill: `${ADD} update_option('rank_math_modules', ['redirections']);
      $add('rank_math_redirections', ['sources' => serialize([['pattern' => 'old-about', 'comparison' => 'exact']]), 'url_to' => home_url('/about/'), 'hits' => 4]);
      $add('redirection_items', ['url' => '/old/', 'group_id' => $add('redirection_groups', ['name' => 'Redirections']), 'position' => 0, 'last_count' => 7]);`,
  });
  await production.muPlugin(
    'modules',
    `<?php add_action('shutdown', fn () => get_option('rank_math_modules')
      && $GLOBALS['wpdb']->query("CREATE TABLE IF NOT EXISTS live_rank_math_redirections (${RANK_MATH})"));`,
  );
  expect(codes(await deploy({ force: true }))).toContain('table_missing');
  expect(
    await production.php(`return $wpdb->get_row('SELECT url_to, hits FROM live_rank_math_redirections');`),
  ).toEqual({
    url_to: `${production.url}/about/`,
    hits: '0',
  });
  expect([...(await galley.files()).keys()]).toContain(
    'wordpress/plugins/rank_math/tables/rank_math_redirections/old-about.json',
  );

  await shapeLike(production, { constants, tables: REDIRECTION });
  await production.php(`${ADD} $add('redirection_groups', ['name' => 'Decoy']);
    $add('redirection_items', ['url' => '/decoy/', 'group_id' => $add('redirection_groups', ['name' => 'Redirections']), 'position' => 0]);`);
  expect(codes(await deploy())).not.toContain('table_missing');
  expect(
    await production.php(
      `return $wpdb->get_col('SELECT CONCAT_WS(" ", url, group_id, last_count) FROM live_redirection_items ORDER BY id');`,
    ),
  ).toEqual(['/decoy/ 2 0', '/old/ 2 0']);
  await staging.php(`$wpdb->query("UPDATE {$wpdb->prefix}redirection_items SET last_count = 8");`);
  await expectAlike('return 1;');
});
