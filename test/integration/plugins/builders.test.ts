import { describe, expect, it } from 'vitest';
import { collidingPair } from '../../harness/colliding-pair.ts';
import { sharedHost } from '../../harness/deployment.ts';
import { CLEAN } from '../../harness/galley.ts';
import { hasPlugins, pluginPair } from '../../harness/real-plugins.ts';
import { styledVisit } from '../../harness/styled-visit.ts';

const SLUGS = ['beaver-builder-lite-version', 'siteorigin-panels', 'so-widgets-bundle'];

const THINGS = `
  wp_set_current_user(1);
  kses_remove_filters();
  $target = make_post(['post_type' => 'page', 'post_title' => 'Target']);
  // Otherwise the theme's header makes one from the menu, at the first visit.
  make_post(['post_type' => 'wp_navigation', 'post_title' => 'Header']);
  $menu = wp_create_nav_menu('Side');
  wp_update_nav_menu_item($menu, 0, ['menu-item-title' => 'Side door', 'menu-item-url' => '/door/', 'menu-item-status' => 'publish']);`;

const BEAVER = `
  $page = make_post(['post_type' => 'page', 'post_title' => 'Beaver'], ['_fl_builder_enabled' => 1]);
  $pattern = make_post(['post_type' => 'wp_block', 'post_title' => 'Offer', 'post_content' => '<p>Two for one</p>']);
  $photo = make_image('2024/03/photo.png', 40, 30);
  FLBuilderModel::set_post_id($page);
  $row = FLBuilderModel::add_row('1-col');
  FLBuilderModel::save_settings($row->node, (object) ['bg_type' => 'color', 'bg_color' => 'aa1122']);
  $column = current(FLBuilderModel::get_nodes('column'))->node;
  $add = fn ($type, $settings) => FLBuilderModel::add_module($type, (object) ($settings + (array) FLBuilderModel::get_module_defaults($type)), $column);
  $add('photo', ['photo' => $photo, 'photo_src' => wp_get_attachment_url($photo), 'link_type' => 'file']);
  $add('reusable-block', ['block_id' => "block-$pattern"]);
  $add('widget', ['widget' => 'WP_Nav_Menu_Widget', 'widget-nav_menu' => (object) ['nav_menu' => "$menu"]]);
  FLBuilderModel::update_layout_data(FLBuilderModel::get_layout_data('published', $page), 'draft', $page);`;

const SITEORIGIN = `
  $layout = fn (array $widgets, array $style = []) => [
    'widgets' => array_map(fn ($class, $fields) => $fields + ['panels_info' => ['class' => $class, 'grid' => 0, 'cell' => 0]], array_keys($widgets), $widgets),
    'grids' => [['cells' => 1, 'style' => $style]],
    'grid_cells' => [['grid' => 0, 'weight' => 1]],
  ];
  make_post(['post_type' => 'page', 'post_title' => 'Panels'], ['panels_data' => $layout([
    'SiteOrigin_Widget_Image_Widget' => ['image' => make_image('2024/03/widget.png', 41, 30), 'size' => 'full', 'url' => "post: $target"],
    'WP_Nav_Menu_Widget' => ['nav_menu' => $menu],
  ], ['background_image_attachment' => make_image('2024/03/row.png', 42, 30), 'background_display' => 'cover'])]);
  $data = $layout(['WP_Widget_Custom_HTML' => ['title' => '', 'content' => '<iframe src="' . home_url('/map/') . '"></iframe>']]);
  $block = ['blockName' => 'siteorigin-panels/layout-block', 'attrs' => ['panelsData' => $data], 'innerBlocks' => [], 'innerContent' => []];
  wp_insert_post(wp_slash(['post_type' => 'page', 'post_status' => 'publish', 'post_title' => 'Block', 'post_content' => serialize_block($block)]));`;

describe('page builders', () => {
  const host = sharedHost();

  it.runIf(hasPlugins(...SLUGS))("show production's own things, in Beaver Builder and SiteOrigin", async () => {
    const { staging, production, galley, deploy, everythingInGit } = await pluginPair(host(), SLUGS, {
      setUp: (site) => site.muPlugin('salt', `<?php add_filter('salt', fn ($salt) => "$salt ${site.name}");`),
      fill: THINGS + BEAVER + SITEORIGIN,
    });
    const uploads = `${production.url}/wp-content/uploads/2024/03`;
    await deploy({ force: true });

    const beaver = await styledVisit(production, '/beaver/');
    for (const part of [`href="${uploads}/photo.png"`, 'Two for one', 'Side door']) expect(beaver.html).toContain(part);
    expect(beaver.css).toContain('#aa1122');
    const panels = await styledVisit(production, '/panels/');
    for (const part of [`${uploads}/widget.png`, 'Side door']) expect(panels.html).toContain(part);
    expect(panels.html).toMatch(new RegExp(`sow-image-container[^>]*>\\s*<a href="${production.url}/target/"`));
    expect(panels.css).toContain(`${uploads}/row.png`);
    expect((await fetch(`${uploads}/row.png`)).status).toBe(200);
    expect((await styledVisit(production, '/block/')).html).toContain(`<iframe src="${production.url}/map/"`);
    expect(await everythingInGit()).toContain('{{@signature}}');

    await production.php(`wp_set_current_user(1);
      FLBuilderModel::set_post_id(find_post('beaver')->ID);
      FLBuilderHistoryManager::save_current_state('row_added');`);
    const { uncommitted, unapplied } = await galley.differences(production);
    expect({ uncommitted: uncommitted.filter((path) => !path.includes('decoy')), unapplied }).toEqual(CLEAN);

    await staging.php(`$page = find_post('beaver')->ID;
      $nodes = FLBuilderModel::get_layout_data('published', $page);
      current(wp_list_filter($nodes, ['type' => 'row']))->settings->bg_color = '33bb44';
      FLBuilderModel::update_layout_data($nodes, 'published', $page);`);
    await deploy();
    expect((await styledVisit(production, '/beaver/')).css).toContain('#33bb44');
  });

  it("need the allowance for Bricks' code, which keeps its signature only while it is unchanged", async () => {
    const save = (heading: string, code: string, signature: string) => `
      update_post_meta(find_post('code')->ID, '_bricks_page_content_2', [
        ['id' => 'aaaaaa', 'name' => 'heading', 'settings' => ['text' => '${heading}']],
        ['id' => 'bbbbbb', 'name' => 'code', 'settings' => ['executeCode' => true, 'code' => '${code}', 'signature' => '${signature}']],
      ]);`;
    const [theirs, own, none] = ['a1'.repeat(16), 'b2'.repeat(16), '0'.repeat(32)];
    const { staging, production, galley, deploy } = await collidingPair(host(), {
      fill: `make_post(['post_type' => 'page', 'post_title' => 'Code']); ${save('One', 'first', theirs)}`,
    });
    const signature = () =>
      production.php(
        `return get_post_meta(find_post('code')->ID, '_bricks_page_content_2', true)[1]['settings']['signature'];`,
      );
    await expect(deploy({ force: true })).rejects.toMatchObject({ code: 'php_not_allowed' });

    await galley.call('changeAllowances', { site: 'production', grant: ['php'] });
    await galley.call('apply', { site: 'production', force: true });
    expect(await signature()).toBe(none);
    await production.php(save('One', 'first', own));
    await staging.php(save('Two', 'first', theirs));
    await deploy();
    expect(await signature()).toBe(own);
    await staging.php(save('Two', 'second', theirs));
    await deploy();
    expect(await signature()).toBe(none);
  });
});
