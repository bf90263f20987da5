import { describe, expect, it } from 'vitest';
import { collidingPair, NAMES } from '../../harness/colliding-pair.ts';
import { sharedHost } from '../../harness/deployment.ts';
import { shapeLike } from '../../harness/plugin-shapes.ts';
import { hasPlugins, pluginPair } from '../../harness/real-plugins.ts';
import { LAYOUTS, ROUTE } from '../../harness/releases.ts';
import { styledVisit } from '../../harness/styled-visit.ts';

const host = sharedHost();

const EDITOR = String.raw`
  $elementor = \Elementor\Plugin::$instance;
  $classes = \Elementor\Modules\GlobalClasses\Global_Classes_Repository::make();
  $typed = fn ($type, $value) => ['$$type' => $type, 'value' => $value];
  $words = fn ($text) => $typed('html-v3', ['content' => $typed('string', $text), 'children' => []]);
  $picture = fn ($id) => $typed('image', ['src' => $typed('image-src', ['id' => $typed('image-attachment-id', $id), 'url' => null]), 'size' => $typed('string', 'full')]);
  $widget = fn ($id, $type, $settings) => ['id' => $id, 'elType' => 'widget', 'widgetType' => $type, 'settings' => $settings, 'elements' => []];
  $box = fn ($id, $type, $elements) => ['id' => $id, 'elType' => $type, 'settings' => [], 'elements' => $elements];
  $setClass = fn ($props) => $classes->put(['g-card' => ['id' => 'g-card', 'type' => 'class', 'label' => 'card',
    'variants' => [['meta' => ['breakpoint' => 'desktop', 'state' => null], 'props' => $props]]]], ['g-card']);
  $colours = fn ($colour) => ['custom_colors' => [['_id' => 'crust', 'title' => 'Crust', 'color' => $colour]]];`;

const FILL = String.raw`${EDITOR}
  $target = make_post(['post_type' => 'page', 'post_title' => 'Target']);
  $menu = wp_create_nav_menu('Side');
  wp_update_nav_menu_item($menu, 0, ['menu-item-title' => 'From the menu', 'menu-item-url' => '/target/', 'menu-item-status' => 'publish']);
  $overlay = $typed('background-image-overlay', ['image' => $picture(make_image('2024/03/tiles.jpg', 40, 30))]);
  $setClass(['color' => $typed('color', '#345678'), 'background' => $typed('background', ['background-overlay' => $typed('background-overlay', [$overlay])])]);
  $component = (new \Elementor\Modules\Components\Components_Repository())->create('Banner',
    [$box('c000001', 'e-flexbox', [$widget('c000002', 'e-heading', ['title' => $words('From the component')])])], 'publish', 'banner');
  $elementor->kits_manager->get_active_kit()->save(['settings' => $colours('#12AB34')]);
  // The title is from before Elementor was installed, so the kit has no copy of it.
  remove_all_actions('update_option_blogname');
  update_option('blogname', 'The Bakery');
  update_option('blogdescription', 'Fresh daily');
  update_option('elementor_google_maps_api_key', 'staging-maps-key');
  update_option('elementor_meta_generator_tag', '1');
  $loaf = make_image('2024/03/loaf.jpg');
  $page = $elementor->documents->get(make_post(['post_type' => 'page', 'post_title' => 'Bakery']));
  $page->set_is_built_with_elementor(true);
  $page->save(['elements' => [
    $box('a000001', 'container', [
      $widget('a000002', 'image', ['image' => ['id' => $loaf, 'url' => wp_get_attachment_url($loaf)], 'image_size' => 'medium']),
      $widget('a000003', 'wp-widget-nav_menu', ['wp' => ['title' => '', 'nav_menu' => "$menu"]])]),
    $box('b000001', 'e-flexbox', [
      $widget('b000002', 'e-heading', ['title' => $words('A card'), 'classes' => $typed('classes', ['g-card'])]),
      $widget('b000003', 'e-image', ['image' => $picture(make_image('2024/03/oven.jpg', 40, 30))]),
      $widget('b000004', 'e-button', ['text' => $words('Go'), 'link' => $typed('link', ['destination' => $typed('query', ['id' => $typed('number', $target)])])]),
      $widget('b000005', 'e-component', ['component_instance' => $typed('component-instance', ['component_id' => $typed('number', $component)])])]),
  ]]);`;

describe.runIf(hasPlugins('elementor'))('with Elementor', () => {
  it('deploys a page with its classes, takes an edit back, and replaces the kit', { timeout: 900_000 }, async () => {
    const { staging, production, galley, commit, deploy, everythingInGit } = await pluginPair(host(), ['elementor'], {
      fill: FILL,
    });
    const bakery = (site = production) => styledVisit(site, '/bakery/');
    await bakery(staging);
    await deploy({ force: true, prune: true });
    const { html, css } = await bakery();
    const uploads = `${production.url}/wp-content/uploads/2024/03`;
    const shown = [`${uploads}/loaf-300x225.jpg`, `${uploads}/oven.jpg`, `href="${production.url}/target/"`];
    for (const text of [...shown, 'From the menu', 'From the component']) expect(html).toContain(text);
    for (const text of ['#12AB34', '#345678', `${uploads}/tiles.jpg`]) expect(css).toContain(text);
    expect(html).not.toContain('<meta name="generator" content="Elementor');
    expect(await everythingInGit()).not.toContain('staging-maps-key');
    expect((await galley.differences(production)).uncommitted).toEqual([]);

    await production.php(`${EDITOR} $setClass(['color' => $typed('color', '#876543')]);`);
    expect((await bakery()).css).toContain('#876543');
    await commit(production);
    await galley.call('apply', { site: 'staging' });
    expect((await bakery(staging)).css).toContain('#876543');

    await staging.php(`${EDITOR} $old = get_option('elementor_active_kit');
      $elementor->kits_manager->create_new_kit('Autumn', $colours('#996600'));
      $_GET['force_delete_kit'] = '1';
      wp_trash_post($old);`);
    await deploy();
    const renewed = (await bakery()).css;
    expect(renewed).toContain('#996600');
    expect(renewed).toContain('#876543');
    expect(renewed).not.toContain('#12AB34');
  });
});

it.each(LAYOUTS)('takes the kit along only with a page that uses a class that is new in it, on %s', async (layout) => {
  const { staging, production, galley, deploy } = await collidingPair(host(), {
    prepare: (site) => shapeLike(site, { postTypes: ['elementor_library', 'e_global_class'] }),
    domains: ['wordpress_pages', 'custom_post_type_elementor_library', 'custom_post_type_e_global_class'],
    fill: `make_post(['post_type' => 'elementor_library', 'post_title' => 'Kit'], ['_elementor_template_type' => 'kit']);`,
  });
  await deploy();
  if (layout !== LAYOUTS[0]) {
    await galley.call('createBranch', { repo: 'default', name: 'staging' });
    await galley.call('changeSite', { site: 'staging', branch: 'staging' });
  }
  await staging.php(`${NAMES} $kit = $id('kit', 'elementor_library');
    $class = make_post(['post_type' => 'e_global_class', 'post_title' => 'Card'], ['_elementor_global_class_id' => 'g-card']);
    update_post_meta($kit, '_elementor_global_classes_order', ['order' => ['g-card']]);
    update_post_meta($kit, '_elementor_global_classes_post_ids', ['g-card' => $class]);
    foreach (['Plain' => 'g-cards', 'Styled' => 'g-card'] as $title => $name) {
      make_post(['post_type' => 'page', 'post_title' => $title], ['_elementor_data' => json_encode([['id' => 'a1', 'classes' => [$name]]])]);
    }`);
  const classesAfter = async (slug: string) => {
    await galley.call('deploy', { ...ROUTE, proof: false, only: [`wordpress/pages/${slug}.json`] });
    return production.php(`${NAMES} $kit = get_post($id('kit', 'elementor_library'));
      return array_values(array_map($post, $kit->_elementor_global_classes_post_ids ?: []));`);
  };
  expect(await classesAfter('plain')).toEqual([]);
  expect(await classesAfter('styled')).toEqual(['e_global_class Card']);
});

it('keeps a class that another site dropped from the map, and an active kit', async () => {
  const { staging, production, galley, commit, deploy } = await collidingPair(host(), {
    prepare: (site) => shapeLike(site, { postTypes: ['elementor_library', 'e_global_class'] }),
    domains: ['custom_post_type_elementor_library', 'custom_post_type_e_global_class'],
    fill: `make_post(['post_type' => 'elementor_library', 'post_title' => 'Kit'], [
      '_elementor_template_type' => 'kit', '_elementor_global_classes_order' => ['order' => ['g-card']],
      '_elementor_global_classes_post_ids' => ['g-card' => make_post(['post_type' => 'e_global_class', 'post_title' => 'Card'], ['_elementor_global_class_id' => 'g-card'])]]);`,
  });
  const KIT = `${NAMES} $kit = $id('kit', 'elementor_library');`;
  const READ = `${KIT} return array_map($post, get_post($kit)->_elementor_global_classes_post_ids);`;
  await deploy();
  expect(await production.php(READ)).toEqual({ 'g-card': 'e_global_class Card' });

  await production.php(`${KIT} update_post_meta($kit, '_elementor_global_classes_post_ids', []);
    update_option('elementor_active_kit', $kit);`);
  await commit(production);
  await galley.call('apply', { site: 'staging' });
  expect(await staging.php(READ)).toEqual({ 'g-card': 'e_global_class Card' });

  await staging.php(`${KIT} wp_trash_post($kit);`);
  await expect(deploy()).rejects.toMatchObject({ code: 'apply_blocked' });
  expect(await production.php(`return get_post_status(get_option('elementor_active_kit'));`)).toBe('publish');
});
