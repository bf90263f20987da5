import { expect, it } from 'vitest';
import { collidingPair } from '../../harness/colliding-pair.ts';
import { sharedHost } from '../../harness/deployment.ts';
import { CLEAN } from '../../harness/galley.ts';
import { shapeLike } from '../../harness/plugin-shapes.ts';
import type { TestSite } from '../../harness/site.ts';

const host = sharedHost();
const ID = 'id int NOT NULL AUTO_INCREMENT PRIMARY KEY';
const META = `${ID}, parent_id int NOT NULL, \`key\` longtext NOT NULL, value longtext`;
const NINJA_FORMS = {
  constants: ['NF_PLUGIN_URL'],
  tables: {
    nf3_forms: `${ID}, title longtext, seq_num int`,
    nf3_fields: `${ID}, parent_id int NOT NULL, \`key\` longtext, label longtext, required bit`,
    nf3_actions: `${ID}, parent_id int NOT NULL, type longtext, label longtext`,
    nf3_form_meta: META,
    nf3_field_meta: META,
    nf3_action_meta: META,
    nf3_upgrades: 'id int NOT NULL PRIMARY KEY, cache longtext',
  },
};
const ROWS = `
  $sql = fn ($text) => $wpdb->query(str_replace('nf3_', "{$wpdb->prefix}nf3_", $text));
  $form = function ($title, ...$keys) use ($wpdb, $sql) {
    $sql("INSERT INTO nf3_forms (title) VALUES ('$title')");
    $id = $wpdb->insert_id;
    foreach ($keys as $key) $sql("INSERT INTO nf3_fields VALUES (NULL, $id, '$key', '$key', " . (int) ($key === 'name') . ')');
  };`;
const edit = (site: TestSite, code: string) => site.php(ROWS + code);
const fieldsOf = (site: TestSite) =>
  site.php<string[]>(`return $wpdb->get_col("SELECT CONCAT_WS(' ', form.id, title, field.id, label, required + 0)
    FROM {$wpdb->prefix}nf3_fields field JOIN {$wpdb->prefix}nf3_forms form ON form.id = parent_id ORDER BY field.id");`);

it("carries rows in Ninja Forms' shape: numbers stay, the cached copy goes, and namesakes stay apart", async () => {
  const { staging, production, galley, commit, deploy } = await collidingPair(host(), {
    async prepare(site) {
      await shapeLike(site, NINJA_FORMS);
      if (site.name === 'production') await edit(site, `$form('Tickets', 'fault');`);
    },
    fill: `${ROWS} $form('Order', 'name', 'note', 'town');`,
    domains: ['plugin_ninja_forms'],
  });
  const only = ['wordpress/plugins/ninja_forms/tables/nf3_forms/order.json'];
  await galley.call('commit', { site: 'staging', only });
  await galley.call('apply', { site: 'production', only });
  const first = ['1 Tickets 1 fault 0', '2 Order 2 name 1', '2 Order 3 note 0', '2 Order 4 town 0'];
  expect(await fieldsOf(production)).toEqual(first);

  await edit(
    production,
    `$sql("INSERT INTO nf3_upgrades VALUES (1, 'kept'), (2, 'stale')"); $sql('UPDATE nf3_forms SET seq_num = 2');
    $sql("INSERT INTO nf3_form_meta VALUES (NULL, 2, '_seq_num', '2')");`,
  );
  await edit(
    staging,
    `$sql("UPDATE nf3_forms SET title = 'Orders'"); $sql("UPDATE nf3_fields SET label = 'city' WHERE label = 'town'");
    $sql("DELETE FROM nf3_fields WHERE label = 'note'");`,
  );
  await deploy();
  expect(await fieldsOf(production)).toEqual([first[0], '2 Orders 2 name 1', '2 Orders 4 city 0']);
  expect(await production.php(`return $wpdb->get_col("SELECT cache FROM {$wpdb->prefix}nf3_upgrades");`)).toEqual([
    'kept',
  ]);
  await galley.call('rollback', { site: 'production' });
  expect(await fieldsOf(production)).toEqual(first);
  await deploy();

  await edit(staging, `$form('Untitled', 'name', 'career');`);
  await edit(production, `$form('Untitled', 'name', 'parcel');`);
  await commit();
  expect((await galley.refusal('apply', { site: 'production' })).message).toContain('nf3_forms/untitled.json');
  await galley.refusal('commit', { site: 'production' });
  await galley.call('resolveConflicts', { repo: 'default', ids: ['all'], take: 'both' });
  await galley.call('merge', { repo: 'default', continue: true });
  await deploy();
  const untitled = (await fieldsOf(production)).slice(3).map((row) => row.replace(/ Untitled \d+/, ''));
  expect(untitled.sort()).toEqual(['3 name 1', '3 parcel 0', '4 career 0', '4 name 1']);
  expect(await galley.differences(production)).toEqual(CLEAN);
});
