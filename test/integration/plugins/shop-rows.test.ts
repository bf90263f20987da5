import { expect, it } from 'vitest';
import { collidingPair, NAMES } from '../../harness/colliding-pair.ts';
import { sharedHost } from '../../harness/deployment.ts';
import { codesOf } from '../../harness/editing.ts';
import { shapeLike, WOOCOMMERCE } from '../../harness/plugin-shapes.ts';

const host = sharedHost();
const ID = 'bigint NOT NULL AUTO_INCREMENT PRIMARY KEY';

const SHAPE = {
  constants: ['TABLEPRESS_ABSPATH'],
  postTypes: [...WOOCOMMERCE.postTypes, 'shop_coupon', 'tablepress_table', 'acf-field-group'],
  taxonomies: ['product_cat', 'product_shipping_class'],
  tables: {
    ...WOOCOMMERCE.tables,
    woocommerce_shipping_zones: `zone_id ${ID}, zone_name varchar(200)`,
    woocommerce_shipping_zone_locations: `location_id ${ID}, zone_id bigint, location_code varchar(200)`,
    woocommerce_shipping_zone_methods: `instance_id ${ID}, zone_id bigint, method_id varchar(200)`,
  },
};

const ROWS = `
  $row = fn ($table, $cells) => $wpdb->insert("{$wpdb->prefix}woocommerce_$table", $cells) ? $wpdb->insert_id : 0;
  $method = fn ($zone) => $row('shipping_zone_methods', ['zone_id' => $row('shipping_zones', ['zone_name' => $zone]), 'method_id' => 'flat_rate']);
  $table = fn ($title) => update_option('tablepress_tables', json_encode(['last_id' => 1, 'table_post' => [1 => make_post(['post_type' => 'tablepress_table', 'post_title' => $title])]]));`;

/** Production has an unrelated attribute, zone, method and table under staging's numbers. */
async function prepare(site) {
  await shapeLike(site, SHAPE);
  await site.muPlugin(
    'attributes',
    `<?php add_action('init', function () { global $wpdb;
      foreach ($wpdb->get_col("SELECT attribute_name FROM {$wpdb->prefix}woocommerce_attribute_taxonomies") as $name) register_taxonomy("pa_$name", 'product'); });`,
  );
  if (site.name === 'production')
    await site.php(
      `${ROWS} $row('attribute_taxonomies', ['attribute_name' => 'finish']); $method('Norway'); $table('Wages');`,
    );
}

it("translates the numbers of a shop's rows and of tables, and carries a new attribute in one apply", async () => {
  const { staging, production, galley, commit, deploy } = await collidingPair(host(), {
    prepare,
    fill: `${ROWS}
      $bulky = make_term('product_shipping_class', 'Bulky');
      update_option('woocommerce_flat_rate_' . $method('Germany') . '_settings', ["class_cost_$bulky" => '3']);
      update_option('woocommerce_cod_settings', ['enable_for_methods' => ['flat_rate:1']]);
      $cap = make_post(['post_type' => 'product', 'post_title' => 'Cap'], ['_manage_stock' => 'no', '_stock' => '']);
      make_post(['post_type' => 'shop_coupon', 'post_title' => 'Cap10'], ['product_ids' => "$cap", 'customer_email' => ['vip@example.test']]);
      $table('Prices');
      make_post(['post_title' => 'Menu', 'post_content' => '[table id=1 /]']);`,
  });
  expect(codesOf(await commit())).toContain('personal_data');
  await deploy({ force: true });
  expect(
    await production.php(`${NAMES} return [find_post('menu')->post_content, $post(json_decode(get_option('tablepress_tables'))->table_post->{2}),
      $term(substr(key(get_option('woocommerce_flat_rate_2_settings')), strlen('class_cost_'))), get_option('woocommerce_cod_settings'),
      $post(find_post('cap10', 'shop_coupon')->product_ids)];`),
  ).toEqual([
    '[table id=2 /]',
    'tablepress_table Prices',
    'product_shipping_class Bulky',
    { enable_for_methods: ['flat_rate:2'] },
    'product Cap',
  ]);

  await staging.php(`${ROWS} $row('attribute_taxonomies', ['attribute_name' => 'size']);`);
  await staging.php(`$cap = find_post('cap', 'product')->ID; wp_set_object_terms($cap, 'Large', 'pa_size');
    update_post_meta($cap, '_manage_stock', 'yes'); update_post_meta($cap, '_stock', '5');
    make_post(['post_title' => 'Filter', 'post_content' => '<!-- wp:woocommerce/attribute-filter {"attributeId":1} /-->']);`);
  await commit();
  const only = ['wordpress/custom-post-types/product/cap.json', 'wordpress/pages/filter.json'];
  const plan = await galley.call('apply', { site: 'production', dryRun: true, only });
  const applied = await galley.call('apply', { site: 'production', planId: plan.planId, only });
  expect(applied.changes.map(({ key }) => key)).toEqual(['cap', 'large', 'filter', 'attributes/size']);
  expect(plan.changes).toEqual(applied.changes);
  expect([...codesOf(plan), ...codesOf(applied)].filter((code) => /unresolved|skipped|altered/.test(code))).toEqual([]);
  const read = `$cap = find_post('cap', 'product');
    return [$cap->_stock, taxonomy_exists('pa_size') ? wp_get_object_terms($cap->ID, 'pa_size', ['fields' => 'names']) : null, find_post('filter')?->post_content];`;
  expect(await production.php(read)).toEqual(['5', ['Large'], expect.stringContaining('"attributeId":2')]);

  await galley.call('rollback', { site: 'production' });
  expect(await production.php(read)).toEqual(['', null, null]);
});

it('leaves off a type that was left out, and an option in the file that galley.json gave it', async () => {
  const { staging, galley, commit, setRules } = await collidingPair(host(), {
    prepare,
    domains: ['core', 'custom_options', 'plugin_woocommerce', 'plugin_acf'],
    fill: `${ROWS} $row('attribute_taxonomies', ['attribute_name' => 'size']); update_option('options_phone', '555 0100'); update_option('options_town', 'Ely');`,
  });
  await setRules({ options: ['options_phone'] });
  await galley.call('changeAllowances', { site: 'staging', grant: ['option:options_phone'] });
  await staging.php(`make_term('pa_size', 'Large');`);
  const paths = (await commit()).changes.map(({ path }) => path);
  expect(paths.filter((path) => /options|pa_size/.test(path))).toEqual([
    'wordpress/options/options_phone.json',
    'wordpress/plugins/acf/options_town.json',
  ]);
});
