import { describe, expect, it } from 'vitest';
import { sharedHost } from '../../harness/deployment.ts';
import { codesOf, visit } from '../../harness/editing.ts';
import { hasPlugins, pluginPair } from '../../harness/real-plugins.ts';

const SHOP = `
  $make = function ($class, $props) { $object = new $class(); $object->set_props($props); return $object->save(); };
  $product = fn ($sku) => wc_get_product(wc_get_product_id_by_sku($sku));
  $change = function ($sku, $props) use ($product) { $object = $product($sku); $object->set_props($props); $object->save(); };
  $zone = function ($name, $country, $settings) {
    $zone = new WC_Shipping_Zone(); $zone->set_zone_name($name); $zone->add_location($country, 'country'); $zone->save();
    update_option('woocommerce_flat_rate_' . ($id = $zone->add_shipping_method('flat_rate')) . '_settings', $settings + ['tax_status' => 'none']);
    return $id;
  };`;

const FILL = `${SHOP}
  update_option('woocommerce_currency', 'EUR');
  update_option('woocommerce_calc_taxes', 'yes');
  WC_Tax::_insert_tax_rate(['tax_rate_country' => 'DE', 'tax_rate' => '7', 'tax_rate_name' => 'VAT', 'tax_rate_priority' => 1, 'tax_rate_class' => WC_Tax::create_tax_class('Books')['slug']]);
  $bulky = make_term('product_shipping_class', 'Bulky');
  $post = $zone('Germany', 'DE', ['title' => 'Post', 'cost' => '4', "class_cost_$bulky" => '3', 'type' => 'class']);
  update_option('woocommerce_cod_settings', ['enabled' => 'yes', 'enable_for_methods' => ["flat_rate:$post"]]);
  update_option('woocommerce_acmepay_settings', ['testmode' => 'yes', 'secret_key' => 'staging-gateway-key-1']);
  $atlas = $make('WC_Product_Simple', ['name' => 'Atlas', 'sku' => 'atlas', 'regular_price' => '100', 'tax_class' => 'books', 'shipping_class_id' => $bulky, 'manage_stock' => true, 'stock_quantity' => 2]);
  $make('WC_Product_Simple', ['name' => 'Pen', 'sku' => 'pen', 'regular_price' => '2']);
  $make('WC_Coupon', ['code' => 'atlas10', 'discount_type' => 'percent', 'amount' => 10, 'product_ids' => [$atlas], 'usage_count' => 3]);`;

const SHIRT = `${SHOP}
  $attribute = new WC_Product_Attribute();
  $attribute->set_id($size = wc_attribute_taxonomy_id_by_name('size')); $attribute->set_name('pa_size'); $attribute->set_variation(true);
  $attribute->set_options([make_term('pa_size', 'Small'), make_term('pa_size', 'Large')]);
  $shirt = $make('WC_Product_Variable', ['name' => 'Shirt', 'sku' => 'shirt', 'attributes' => [$attribute]]);
  foreach (['small' => '20', 'large' => '25'] as $slug => $price)
    $make('WC_Product_Variation', ['parent_id' => $shirt, 'sku' => $slug, 'attributes' => ['pa_size' => $slug], 'regular_price' => $price, 'manage_stock' => true, 'stock_quantity' => 1]);
  make_post(['post_title' => 'Filter', 'post_content' => "<!-- wp:woocommerce/attribute-filter {\\"attributeId\\":$size} /-->"]);`;

async function openShop(site) {
  await site.php('WC_Install::install(); WC_Install::create_pages();');
  await site.php(`update_option('woocommerce_coming_soon', 'no');
    update_option('woocommerce_attribute_lookup_direct_updates', 'yes'); update_option('woocommerce_attribute_lookup_enabled', 'yes');`);
  if (site.name === 'production')
    await site.php(`${SHOP} $zone('Norway', 'NO', ['cost' => '30']); wc_create_attribute(['name' => 'Finish']);`);
}

const store = async (site, route) => JSON.parse(await visit(site, `/wp-json/wc/store/v1/${route}`));
const found = async (site, query) => (await store(site, `products?${query}`)).map(({ slug }) => slug).sort();

/** Buys all of the atlases through the API that the shop's blocks use. */
async function buyAtlases(site) {
  const base = `${site.url}/wp-json/wc/store/v1`;
  const headers = {
    'cart-token': (await fetch(`${base}/cart`)).headers.get('cart-token'),
    'content-type': 'application/json',
  };
  const send = async (route, body) => {
    const reply = await fetch(`${base}/${route}`, { method: 'POST', headers, body: JSON.stringify(body) });
    expect(reply.ok, await reply.clone().text()).toBe(true);
    return reply.json();
  };
  const address = {
    first_name: 'Test',
    last_name: 'Buyer',
    address_1: '1 Test Street',
    city: 'Berlin',
    postcode: '10115',
    state: 'DE-BE',
    country: 'DE',
  };
  const customer = { billing_address: { ...address, email: 'buyer@example.test' }, shipping_address: address };
  await send('cart/add-item', { id: (await store(site, 'products/atlas')).id, quantity: 2 });
  await send('cart/apply-coupon', { code: 'atlas10' });
  const { totals } = await send('cart/update-customer', customer);
  return { totals, order: await send('checkout', { ...customer, payment_method: 'cod' }) };
}

describe.runIf(hasPlugins('woocommerce'))('with WooCommerce', () => {
  const host = sharedHost();

  it('launches a shop, sells from it, and deploys to it again', async () => {
    const { staging, production, galley, commit, deploy, everythingInGit } = await pluginPair(host(), ['woocommerce'], {
      setUp: openShop,
      fill: FILL,
    });
    await deploy({ force: true });
    await commit(production);
    const { totals, order } = await buyAtlases(production);
    expect(totals).toMatchObject({
      currency_code: 'EUR',
      total_discount: '2000',
      total_tax: '1260',
      total_shipping: '700',
    });
    expect(order.status).toBe('processing');
    expect((await commit(production)).changes).toEqual([]);

    await staging.php(`${SHOP} $change('atlas', ['regular_price' => '90', 'stock_quantity' => 50]);
      $change('pen', ['manage_stock' => true, 'stock_quantity' => 5]); wc_create_attribute(['name' => 'Size']);`);
    await staging.php(SHIRT);
    await commit();
    const plan = await galley.call('apply', { site: 'production', dryRun: true });
    const applied = await galley.call('apply', { site: 'production', planId: plan.planId });
    expect(applied.changes).toEqual(plan.changes);
    for (const result of [plan, applied])
      expect(codesOf(result).filter((code) => /unresolved|skipped|altered/.test(code))).toEqual([]);
    expect(await store(production, 'products/atlas')).toMatchObject({ is_in_stock: false, prices: { price: '9000' } });
    expect(await found(production, 'stock_status[]=instock')).toEqual(['pen', 'shirt']);
    expect(await visit(production, '/shop/?filter_size=large')).toContain('/product/shirt/');
    expect(
      await production.php(`${SHOP} return [$product('pen')->get_stock_quantity(), (new WC_Coupon('atlas10'))->get_usage_count(),
        wc_get_attribute(parse_blocks(find_post('filter')->post_content)[0]['attrs']['attributeId'])->slug];`),
    ).toEqual([5, 1, 'pa_size']);
    expect((await galley.differences(production)).uncommitted).toEqual([]);

    await staging.php(`${SHOP} $product('large')->delete(true);`);
    await deploy();
    expect(await found(production, 'min_price=2200&max_price=3000')).toEqual([]);
    await galley.call('rollback', { site: 'production' });
    expect(await found(production, 'min_price=2200&max_price=3000')).toEqual(['shirt']);
    await galley.call('rollback', { site: 'production' });
    expect(await production.php(`return [taxonomy_exists('pa_size'), find_post('shirt', 'product')];`)).toEqual([
      false,
      null,
    ]);
    expect(await everythingInGit()).not.toMatch(/buyer@|Test Street|gateway-key|testmode|usage_count/);
  });
});
