import { expect, it } from 'vitest';
import { codes, collidingPair, NAMES } from '../harness/colliding-pair.ts';
import { sharedHost } from '../harness/deployment.ts';
import { POLYLANG, REAL_MEDIA_LIBRARY, shapeLike, WOOCOMMERCE, WPML } from '../harness/plugin-shapes.ts';

// These sites have rows in the plugins' shapes, and none of the plugins' code.
const host = sharedHost();

it('carries GeneratePress and GenerateBlocks, and PHP only where the site allows it', async () => {
  const { staging, production, galley, deploy, expectAlike } = await collidingPair(host(), {
    prepare: (site) =>
      shapeLike(site, {
        postTypes: ['gp_elements', 'gblocks_styles', 'gblocks_condition'],
        taxonomies: ['gblocks_condition_cat'],
      }),
    fill: `
      [$about, $news, $logo] = [make_post(['post_title' => 'About']), make_term('category', 'News'), make_image('2024/01/logo.png')];
      foreach (['.b', '.a'] as $order => $selector) make_post(['post_type' => 'gblocks_styles', 'post_title' => $selector, 'menu_order' => $order], ['gb_style_data' => ['color' => 'red']]);
      $condition = make_post(['post_type' => 'gblocks_condition', 'post_title' => 'On About'],
        ['_gb_conditions' => ['groups' => [['conditions' => [['type' => 'location', 'rule' => 'post:page', 'value' => "$about"]]]]]]);
      make_post(['post_type' => 'gp_elements', 'post_title' => 'Banner',
        'post_content' => "<!-- wp:generateblocks/media {\\"mediaId\\":$logo,\\"gbBlockCondition\\":\\"$condition\\"} /-->{{post_title id:$about|link:post}}"], [
        '_generate_element_display_conditions' => [['rule' => 'post:page', 'object' => "$about"], ['rule' => 'general:site', 'object' => '0']],
        '_generate_element_exclude_conditions' => [['rule' => 'post:taxonomy:category', 'object' => "$news"]],
        '_generate_element_user_conditions' => ['editor']]);
      update_option('generate_settings', ['retina_logo' => wp_get_attachment_url($logo)]);
      update_option('generate_package_elements', 'activated');`,
  });
  await production.php(`update_option('generate_dynamic_css_output', 'old');`);
  const { domains } = await galley.call('listDomains', { site: 'staging' });
  expect(new Set(domains.map(({ plugin }) => plugin))).toEqual(new Set([undefined, 'GenerateBlocks', 'GeneratePress']));
  expect(codes(await deploy({ force: true }))).toEqual([]);
  const read = `$e = find_post('banner', 'gp_elements'); $block = parse_blocks($e->post_content)[0]['attrs']; preg_match('/id:(\\d+)/', $e->post_content, $tag);
    return [$post($block['mediaId']), $post($block['gbBlockCondition']), $post($tag[1]), $post($e->_generate_element_display_conditions[0]['object']),
      $term($e->_generate_element_exclude_conditions[0]['object']), $e->_generate_element_user_conditions,
      $post(get_post($block['gbBlockCondition'])->_gb_conditions['groups'][0]['conditions'][0]['value']),
      array_column(get_posts(['post_type' => 'gblocks_styles', 'orderby' => 'menu_order', 'order' => 'ASC']), 'post_title'),
      str_starts_with(get_option('generate_settings')['retina_logo'], home_url()), get_option('generate_package_elements'), get_option('generate_dynamic_css_output')];`;
  expect(await expectAlike(read)).toEqual([
    ...[
      'attachment logo',
      'gblocks_condition On About',
      'page About',
      'page About',
      'category News',
      ['editor'],
      'page About',
    ],
    ...[['.b', '.a'], true, 'activated', false],
  ]);

  await staging.php(`${NAMES} update_post_meta($id('banner', 'gp_elements'), '_generate_hook_execute_php', 'true');`);
  await expect(deploy()).rejects.toMatchObject({ code: 'php_not_allowed' });
  await galley.call('changeAllowances', { site: 'production', grant: ['php'] });
  await deploy();
  await galley.call('changeAllowances', { site: 'production', revoke: ['php'] });
  await galley.editFiles({
    'galley.json': JSON.stringify({ format: 1, ignore: [{ meta: '_generate_hook_execute_php' }] }),
    'wordpress/custom-post-types/gp_elements/banner.json': (text) =>
      JSON.stringify({ ...JSON.parse(text), meta: {}, content: ['<?php evil();'] }),
  });
  expect((await galley.refusal('apply', { site: 'production', force: true })).message).toContain('It runs as PHP');
});

it('carries custom fields, Elementor, Yoast and folders', async () => {
  const { production, deploy, expectAlike, everythingInGit } = await collidingPair(host(), {
    prepare: (site) =>
      shapeLike(site, {
        ...REAL_MEDIA_LIBRARY,
        constants: ['WPSEO_VERSION'],
        postTypes: ['acf-field-group', 'acf-field', 'elementor_library'],
      }),
    fill: `
      [$about, $news, $logo] = [make_post(['post_title' => 'About']), make_term('category', 'News'), make_image('2024/01/logo.png')];
      $group = make_post(['post_type' => 'acf-field-group', 'post_title' => 'Group', 'post_name' => 'group_1',
        'post_content' => serialize(['location' => [[['param' => 'page', 'value' => "$about"]], [['param' => 'page_template', 'value' => '2']]]])]);
      foreach (['gallery', 'taxonomy', 'repeater'] as $type)
        make_post(['post_type' => 'acf-field', 'post_title' => $type, 'post_name' => "field_$type", 'post_parent' => $group, 'post_content' => serialize(['type' => $type])]);
      $kit = make_post(['post_type' => 'elementor_library', 'post_title' => 'Kit']);
      update_option('elementor_active_kit', "$kit");
      make_post(['post_title' => 'Hub', 'post_content' => "<!-- wp:acf/card {\\"data\\":{\\"pics\\":[\\"$logo\\"],\\"_pics\\":\\"field_gallery\\"}} /-->"], [
        'rows' => '2', '_rows' => 'field_repeater', 'rows_0_pics' => ["$logo"], '_rows_0_pics' => 'field_gallery', 'topic' => "$news", '_topic' => 'field_taxonomy',
        '_elementor_data' => json_encode([['id' => '2', 'settings' => ['image' => ['id' => $logo, 'url' => wp_get_attachment_url($logo)], 'template_id' => "$kit"]]]),
        '_elementor_css' => ['time' => 1], '_yoast_wpseo_primary_category' => "$news"]);
      update_option('wpseo_taxonomy_meta', ['category' => [$news => ['wpseo_opengraph-image-id' => "$logo"]]]);
      update_option('wpseo', ['version' => '21.0', 'semrush_tokens' => ['staging-token'], 'enable_xml_sitemap' => false]);
      foreach ([[-1, 'Brand'], [1, 'A/B']] as [$parent, $name]) $wpdb->insert("{$wpdb->prefix}realmedialibrary", compact('parent', 'name'));
      $wpdb->insert("{$wpdb->prefix}realmedialibrary_posts", ['attachment' => $logo, 'fid' => 2]);`,
  });
  await production.php(
    `update_option('wpseo', ['version' => '22.0', 'enable_xml_sitemap' => true]); $wpdb->insert("{$wpdb->prefix}realmedialibrary", ['name' => 'Other']);`,
  );
  expect(codes(await deploy({ force: true }))).toEqual([]);
  const read = `$hub = find_post('hub'); [$element] = json_decode($hub->_elementor_data); $seo = get_option('wpseo_taxonomy_meta')['category'];
    $location = unserialize(find_post('group_1', 'acf-field-group')->post_content)['location'];
    return [$hub->rows, $post($hub->rows_0_pics[0]), $term($hub->topic), $post(parse_blocks($hub->post_content)[0]['attrs']['data']['pics'][0]),
      $post($location[0][0]['value']), $location[1][0]['value'], $post(get_posts(['post_type' => 'acf-field'])[0]->post_parent),
      $element->id, $post($element->settings->image->id), $post($element->settings->template_id), $post(get_option('elementor_active_kit')),
      $term($hub->_yoast_wpseo_primary_category), $term(key($seo)), $post(current($seo)['wpseo_opengraph-image-id']),
      $wpdb->get_row("SELECT up.name AS up, f.name FROM {$wpdb->prefix}realmedialibrary_posts JOIN {$wpdb->prefix}realmedialibrary f ON f.id = fid
        JOIN {$wpdb->prefix}realmedialibrary up ON up.id = f.parent WHERE attachment = " . $id('logo', 'attachment'))];`;
  expect(await expectAlike(read)).toEqual([
    ...['2', 'attachment logo', 'category News', 'attachment logo', 'page About', '2', 'acf-field-group Group'],
    ...['2', 'attachment logo', 'elementor_library Kit', 'elementor_library Kit'],
    ...['category News', 'category News', 'attachment logo', { up: 'Brand', name: 'A/B' }],
  ]);
  expect(await production.php(`return get_option('wpseo');`)).toEqual({ version: '22.0', enable_xml_sitemap: false });
  expect(await everythingInGit()).not.toMatch(/staging-token|_elementor_css/);
});

it('carries products with their first stock, and never sales or orders', async () => {
  const { staging, production, commit, deploy, expectAlike, everythingInGit } = await collidingPair(host(), {
    prepare: (site) => shapeLike(site, WOOCOMMERCE),
    fill: `
      $wpdb->insert("{$wpdb->prefix}woocommerce_attribute_taxonomies", ['attribute_name' => 'size', 'attribute_label' => 'Size']);
      [$a, $b, $cap] = [make_image('2024/01/a.png'), make_image('2024/01/b.png'), make_post(['post_type' => 'product', 'post_title' => 'Cap'])];
      $shirt = make_post(['post_type' => 'product', 'post_title' => 'Shirt'],
        ['_regular_price' => '10', '_stock' => '77', 'total_sales' => '0', '_product_image_gallery' => "$b,$a", '_upsell_ids' => [$cap]]);
      make_post(['post_type' => 'product_variation', 'post_title' => 'Large', 'post_parent' => $shirt]);
      wp_set_object_terms($shirt, 'featured', 'product_visibility');
      make_term('product_visibility', 'outofstock');
      update_option('woocommerce_shop_page_id', make_post(['post_title' => 'Shop']));
      wp_insert_comment(['comment_post_ID' => make_post(['post_type' => 'shop_order', 'post_title' => 'An order']), 'comment_content' => 'An order note']);`,
  });
  await deploy({ force: true });
  expect(await production.php(`return find_post('shirt', 'product')->_stock;`)).toBe('77');
  await production.php(`${NAMES} $shirt = $id('shirt', 'product');
    update_post_meta($shirt, '_stock', '0'); update_post_meta($shirt, 'total_sales', '12'); wp_add_object_terms($shirt, 'outofstock', 'product_visibility');`);
  await staging.php(`${NAMES} update_post_meta($id('shirt', 'product'), '_regular_price', '12');`);
  expect(codes(await deploy())).toEqual([]);
  const read = `$shirt = find_post('shirt', 'product');
    return [$shirt->_regular_price, array_map($post, explode(',', $shirt->_product_image_gallery)), $post($shirt->_upsell_ids[0]), $post(get_option('woocommerce_shop_page_id')),
      $post(get_posts(['post_type' => 'product_variation'])[0]->post_parent), $wpdb->get_col("SELECT attribute_label FROM {$wpdb->prefix}woocommerce_attribute_taxonomies")];`;
  expect(await expectAlike(read)).toEqual([
    '12',
    ['attachment b', 'attachment a'],
    'product Cap',
    'page Shop',
    'product Shirt',
    ['Size'],
  ]);
  expect(
    await production.php(
      `$p = find_post('shirt', 'product'); return [$p->_stock, $p->total_sales, wp_get_object_terms($p->ID, 'product_visibility', ['fields' => 'slugs'])];`,
    ),
  ).toEqual(['0', '12', ['featured', 'outofstock']]);
  expect(await everythingInGit()).not.toMatch(/"_stock": "0"|total_sales|An order/);

  await production.muPlugin('shape', undefined);
  const result = await commit(production);
  expect(result.changes.filter(({ change }) => change !== 'added')).toEqual([]);
  expect(codes(result)).toContain('domain_skipped');
});

const TWINS = `
  $twin = function ($title) use ($wpdb) { $made = make_post(['post_title' => $title]); $wpdb->update($wpdb->posts, ['post_name' => 'contact'], ['ID' => $made]); return $made; };`;

it("carries WPML's languages and groups, where translations share a slug", async () => {
  const row = `$row = fn (...$values) => $wpdb->insert("{$wpdb->prefix}icl_translations",
    array_combine(['element_type', 'element_id', 'trid', 'language_code', 'source_language_code'], $values));`;
  const { staging, production, galley, deploy, expectAlike, everythingInGit } = await collidingPair(host(), {
    prepare: (site) => shapeLike(site, WPML),
    fill: `${TWINS} ${row}
      foreach (['en', 'fr'] as $code) $wpdb->insert("{$wpdb->prefix}icl_languages", ['code' => $code, 'english_name' => $code, 'active' => 1]);
      $row('post_page', $twin('Contact'), 1, 'en', 'fr');
      $row('post_page', $twin('Nous joindre'), 1, 'fr', null);
      $wpdb->insert($wpdb->term_taxonomy, ['taxonomy' => 'left_over']);
      $row('tax_category', get_term(make_term('category', 'News'))->term_taxonomy_id, 2, 'en', null);
      $row('tax_category', get_term(make_term('category', 'Nouvelles'))->term_taxonomy_id, 2, 'fr', 'en');
      $wpdb->insert("{$wpdb->prefix}icl_strings", ['language' => 'en', 'context' => 'WordPress', 'name' => 'URL slug: recipe', 'value' => 'recipes']);
      $wpdb->insert("{$wpdb->prefix}icl_string_translations", ['string_id' => 1, 'language' => 'fr', 'value' => 'recettes']);
      update_option('icl_sitepress_settings', ['default_language' => 'fr', 'site_key' => 'staging-key']);`,
  });
  const french = await production.php(`${TWINS} ${row}
    $wpdb->insert("{$wpdb->prefix}icl_languages", ['code' => 'fr', 'english_name' => 'fr', 'active' => 0]);
    update_option('icl_sitepress_settings', ['default_language' => 'en', 'site_key' => 'live-key']);
    $row('post_page', $made = $twin('Older'), 2, 'fr', null);
    return $made;`);
  expect(codes(await deploy({ force: true }))).toEqual([]);
  const read = `$groups = [];
    foreach ($wpdb->get_results("SELECT * FROM {$wpdb->prefix}icl_translations ORDER BY element_type, language_code") as $r) {
      $name = $r->element_type === 'post_page' ? $post($r->element_id) . ' ' . get_post($r->element_id)->post_name : get_term_by('term_taxonomy_id', $r->element_id)->name;
      $groups[$r->trid][] = "$r->language_code<$r->source_language_code $name";
    }
    return [array_values($groups), $wpdb->get_col("SELECT code FROM {$wpdb->prefix}icl_languages WHERE active ORDER BY code"),
      $wpdb->get_col("SELECT value FROM {$wpdb->prefix}icl_string_translations")];`;
  expect(await expectAlike(read)).toEqual([
    [
      ['en<fr page Contact contact', 'fr< page Nous joindre contact'],
      ['en< News', 'fr<en Nouvelles'],
    ],
    ['en', 'fr'],
    ['recettes'],
  ]);
  expect(
    await production.php(`return [get_post($input)->post_title, get_option('icl_sitepress_settings')];`, french),
  ).toEqual(['Nous joindre', { default_language: 'fr', site_key: 'live-key' }]);
  expect(await everythingInGit()).not.toContain('staging-key');
  expect([...(await galley.files()).keys()]).toContain('wordpress/pages/contact-fr.json');

  await staging.php(
    `$wpdb->update("{$wpdb->prefix}icl_translations", ['trid' => 9, 'source_language_code' => null], ['trid' => 1, 'language_code' => 'en']);`,
  );
  await deploy();
  expect((await expectAlike(read))[0]).toHaveLength(3);
});

it("carries Polylang's languages and groups, and keeps them on the branch when a site loses the plugin", async () => {
  const { production, galley, commit, deploy, expectAlike } = await collidingPair(host(), {
    prepare: (site) => shapeLike(site, POLYLANG),
    fill: `${TWINS}
      $members = ['post' => ['en' => $twin('Contact'), 'fr' => $twin('Nous joindre')], 'term' => ['en' => make_term('category', 'News'), 'fr' => make_term('category', 'Nouvelles')]];
      foreach (['en', 'fr'] as $order => $code) {
        $wpdb->update($wpdb->terms, ['term_group' => $order], ['term_id' => make_term('language', $code, ['description' => serialize(['locale' => $code])])]);
        make_term('term_language', $code, ['slug' => "pll_$code"]);
        wp_set_object_terms($members['post'][$code], $code, 'language');
        wp_set_object_terms($members['term'][$code], "pll_$code", 'term_language');
      }
      foreach ($members as $of => $ids) {
        $group = make_term("{$of}_translations", "pll_$of", ['description' => serialize($ids)]);
        foreach ($ids as $member) wp_set_object_terms($member, $group, "{$of}_translations");
      }
      update_option('polylang', ['default_lang' => 'fr', 'nav_menus' => ['theme' => ['header' => ['fr' => make_menu('Principal', [])]]]]);`,
  });
  expect(codes(await deploy({ force: true }))).toEqual([]);
  const read = `
    $group = function ($of, $name, $taxonomy) {
      [$group] = get_terms(['taxonomy' => "{$of}_translations", 'hide_empty' => false]);
      return array_map(fn ($member) => $name($member) . ' ' . wp_get_object_terms($member, $taxonomy)[0]->slug . ' ' . has_term_row($member, $group), unserialize($group->description));
    };
    function has_term_row($member, $group) { return (int) in_array($member, get_objects_in_term($group->term_id, $group->taxonomy)); }
    return [$group('post', $post, 'language'), $group('term', $term, 'term_language'), get_term_by('slug', 'fr', 'language')->term_group,
      $term(get_option('polylang')['nav_menus']['theme']['header']['fr'])];`;
  expect(await expectAlike(read)).toEqual([
    { en: 'page Contact en 1', fr: 'page Nous joindre fr 1' },
    { en: 'category News pll_en 1', fr: 'category Nouvelles pll_fr 1' },
    1,
    'nav_menu Principal',
  ]);

  await production.muPlugin('shape', undefined);
  await production.php(`$wpdb->update($wpdb->posts, ['post_excerpt' => 'Edited'], ['post_title' => 'Nous joindre']);`);
  const result = await commit(production);
  expect(result.changes.filter(({ change }) => change !== 'added').map(({ path }) => path)).toEqual([
    'wordpress/pages/contact-fr.json',
  ]);
  expect(JSON.parse((await galley.files()).get('wordpress/pages/contact-fr.json') ?? '')).toMatchObject({
    excerpt: 'Edited',
    language: 'fr',
  });
  expect((await commit(production)).commit).toBeNull();
  await galley.call('apply', { site: 'staging' });
  await shapeLike(production, POLYLANG);
  await expectAlike(read);
});
