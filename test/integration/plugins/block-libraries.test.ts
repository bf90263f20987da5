import { describe, expect, it } from 'vitest';
import { sharedHost } from '../../harness/deployment.ts';
import { hasPlugins, pluginPair } from '../../harness/real-plugins.ts';
import { styledVisit } from '../../harness/styled-visit.ts';

const SLUGS = ['kadence-blocks', 'ultimate-addons-for-gutenberg'];

/** Both finish their set-up at the first request under wp-admin/, which gives roles further capabilities. */
async function finishSetUp(site) {
  await site.php(`delete_option('kadence_blocks_redirect_on_activation'); delete_option('__uagb_do_redirect');`);
  await fetch(`${site.url}/wp-admin/admin-ajax.php?action=heartbeat`);
}

const EDITOR = `
  $block = fn ($name, $attributes, $html = '') => get_comment_delimited_block_content($name, $attributes, $html);
  $cardStyle = fn ($colour) => update_option('spectra_global_block_styles',
    [['value' => 'card', 'frontendStyles' => ".card{color:$colour}", 'post_ids' => [find_post('bakery')->ID]]]);`;

const FILL = `${EDITOR}
  $media = fn ($name) => ['id' => $id = make_image("2024/03/$name.jpg", 200, 200), 'url' => wp_get_attachment_url($id)];
  [$breads, $cakes] = [make_term('category', 'Breads'), make_term('category', 'Cakes')];
  foreach (['Rye' => $breads, 'Sponge' => $cakes] as $title => $term) make_post(['post_type' => 'post', 'post_title' => $title, 'post_category' => [$term]]);
  $target = make_post(['post_type' => 'page', 'post_title' => 'Target']);
  $navigation = make_post(['post_type' => 'kadence_navigation', 'post_title' => 'Side', 'post_content' =>
    $block('kadence/navigation', ['uniqueID' => 'n1'], $block('kadence/navigation-link', ['uniqueID' => 'n2', 'label' => 'Onward', 'id' => $target, 'kind' => 'post-type', 'type' => 'page', 'url' => '/old/', 'disableLink' => false]))]);
  $form = make_post(['post_type' => 'kadence_form', 'post_title' => 'Order', 'post_content' =>
    $block('kadence/advanced-form', [], $block('kadence/advanced-form-text', ['uniqueID' => 'f1', 'label' => 'Which loaf'])
      . $block('kadence/advanced-form-captcha', ['uniqueID' => 'f2', 'recaptchaSecretKey' => 'staging-captcha-key-2']))]);
  $page = make_post(['post_type' => 'page', 'post_title' => 'Bakery']);
  wp_update_post(wp_slash(['ID' => $page, 'post_content' => implode("\\n", [
    $block('kadence/navigation', ['uniqueID' => 'k1', 'id' => $navigation]),
    $block('kadence/advanced-form', ['uniqueID' => 'k2', 'id' => $form]),
    $block('kadence/posts', ['uniqueID' => 'k3', 'categories' => [['value' => $breads, 'label' => 'Breads']]]),
    $block('kadence/testimonials', ['uniqueID' => 'k4'], $block('kadence/testimonial', ['uniqueID' => 'k6', 'media' => 'image'] + $media('baker'))),
    $block('kadence/form', ['uniqueID' => 'k5', 'postID' => "$page", 'fields' => [], 'actions' => ['redirect'], 'redirect' => '/thanks/'],
      '<form><input type="hidden" name="_kb_form_post_id" value="' . $page . '"/></form>'),
    $block('uagb/post-grid', ['block_id' => 's1', 'categories' => "$cakes"]),
    $block('uagb/container', ['block_id' => 's2', 'backgroundType' => 'image', 'backgroundImageDesktop' => $media('oven')], '<div class="uagb-block-s2"></div>'),
  ])]));
  $cardStyle('#123456');
  update_option('kadence_blocks_colors', json_encode(['palette' => [['color' => '#654321', 'name' => 'Crust', 'slug' => 'kb-palette-1']], 'override' => false]));
  update_option('kadence_blocks_recaptcha_secret_key', 'staging-captcha-key');
  update_option('uag_recaptcha_secret_key_v2', 'staging-captcha-key');`;

describe.runIf(hasPlugins(...SLUGS))('with Kadence Blocks and Spectra', () => {
  const host = sharedHost();

  it('deploys a page of their blocks, and renews its CSS', { timeout: 900_000 }, async () => {
    const { staging, production, galley, deploy, everythingInGit } = await pluginPair(host(), SLUGS, {
      setUp: finishSetUp,
      fill: FILL,
    });
    const bakery = (site = production) => styledVisit(site, '/bakery/');
    await bakery(staging);
    await deploy({ force: true, prune: true });
    const { html, css } = await bakery();
    const uploads = `${production.url}/wp-content/uploads/2024/03`;
    for (const text of [
      'Which loaf',
      `${uploads}/baker-150x150.jpg`,
      `${production.url}/rye/`,
      `${production.url}/sponge/`,
    ])
      expect(html).toContain(text);
    expect(/<a[^>]*kb-nav-link-content[^>]*>/.exec(html)?.[0]).toContain(`${production.url}/target/`);
    for (const text of [`${uploads}/oven.jpg`, '#123456', '#654321']) expect(css).toContain(text);

    const page = /name="_kb_form_post_id" value="(\d+)"/.exec(html)?.[1] ?? '';
    const body = new URLSearchParams({ action: 'kb_process_ajax_submit', _kb_form_id: 'k5', _kb_form_post_id: page });
    const reply = await fetch(`${production.url}/wp-admin/admin-ajax.php`, { method: 'POST', body });
    expect(await reply.json()).toMatchObject({ success: true, redirect: '/thanks/' });
    expect(await everythingInGit()).not.toContain('staging-captcha-key');
    expect((await galley.differences(production)).uncommitted).toEqual([]);

    await staging.php(`${EDITOR} $cardStyle('#abcdef');`);
    await deploy();
    expect((await bakery()).css).toContain('#abcdef');
  });
});
