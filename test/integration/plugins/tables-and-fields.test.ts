import { describe, expect, it } from 'vitest';
import { sharedHost } from '../../harness/deployment.ts';
import { visit } from '../../harness/editing.ts';
import { hasPlugins, pluginPair } from '../../harness/real-plugins.ts';

const TABLES = `
  $model = TablePress::$model_table;
  $table = fn ($name, $cell) => $model->add($model->prepare_table($model->get_table_template(),
    ['name' => $name, 'description' => '', 'data' => [['Heading'], [$cell]], 'visibility' => ['rows' => [1, 1], 'columns' => [1]]], false));`;

describe.runIf(hasPlugins('tablepress', 'advanced-custom-fields'))('with TablePress and ACF', () => {
  const host = sharedHost();

  it("shows the deployed tables and never the site's own, and fields of a type that came with them", async () => {
    const { staging, production, galley, deploy } = await pluginPair(host(), ['tablepress', 'advanced-custom-fields'], {
      setUp: async (site) => site.name === 'production' && site.php(`${TABLES} $table('Wages', 'Private');`),
      fill: `${TABLES}
        $prices = $table('Prices', 'Four coins');
        $model->change_table_id($table('Hours', 'From nine'), 'hours');
        make_post(['post_title' => 'Menu', 'post_content' => "[table id=$prices /] [table id=hours /]"]);`,
    });
    const cells = async () => (await visit(production, '/menu/')).match(/Four coins|Five coins|From nine|Private/g);
    await deploy({ force: true });
    expect(await cells()).toEqual(['Four coins', 'From nine']);

    await staging.php(`${TABLES} $edited = $model->load('1'); $edited['data'][1][0] = 'Five coins'; $model->save($edited);
      acf_import_post_type(['key' => 'post_type_case', 'title' => 'Cases', 'post_type' => 'case', 'public' => true, 'active' => true]);
      acf_import_field_group(['key' => 'group_site', 'title' => 'Site', 'fields' => [['key' => 'field_pick', 'name' => 'pick', 'label' => 'Pick', 'type' => 'post_object']]]);`);
    await staging.php(
      `update_field('field_pick', make_post(['post_type' => 'case', 'post_title' => 'Tower']), 'option');`,
    );
    await deploy();
    expect(await cells()).toEqual(['Five coins', 'From nine']);
    expect(await production.php(`return get_field('pick', 'option')->post_title;`)).toBe('Tower');
    expect((await fetch(`${production.url}/case/tower/`)).status).toBe(200);

    await galley.call('rollback', { site: 'production' });
    expect(await cells()).toEqual(['Four coins', 'From nine']);
    expect((await galley.call('status', { site: 'production' })).unapplied.map(({ key }) => key)).toContain(
      'post_type_case',
    );
  });
});
