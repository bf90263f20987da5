import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { codes, collidingPair, NAMES } from '../harness/colliding-pair.ts';
import { sharedHost } from '../harness/deployment.ts';
import { activate, hasPlugins, PLUGINS } from '../harness/real-plugins.ts';

const pageOf = async (site, path) => (await (await fetch(site.url + path)).text()).replaceAll(site.url, '');

describe.runIf(PLUGINS)('with the plugins in GALLEY_TEST_PLUGINS', () => {
  const host = sharedHost();

  it.runIf(hasPlugins('polylang'))('carries a site in two languages under Polylang', async () => {
    const { staging, production, deploy, expectAlike } = await collidingPair(host(), {
      async prepare(site) {
        await activate(site, 'polylang');
        // Polylang does not start outside wp-admin until it has a language.
        await site.muPlugin(
          'context',
          `<?php add_filter('pll_context', fn ($class) => isset($_GET['job']) ? 'PLL_Admin' : $class);`,
        );
        if (site.name !== 'staging') return;
        await site.php(`foreach (['en_GB', 'fr_FR'] as $order => $locale)
          or_throw(PLL()->model->languages->add(['locale' => $locale, 'term_group' => $order, 'flag' => '']));`);
      },
      fill: `
        $pages = ['en' => make_post(['post_title' => 'About']), 'fr' => make_post(['post_title' => 'Histoire'])];
        $terms = ['en' => make_term('category', 'News'), 'fr' => make_term('category', 'Nouvelles')];
        array_map('pll_set_post_language', $pages, array_keys($pages));
        array_map('pll_set_term_language', $terms, array_keys($terms));
        pll_save_post_translations($pages);
        pll_save_term_translations($terms);`,
    });
    await production.php(`wp_delete_post(2, true);`);
    expect(codes(await deploy({ force: true }))).toEqual([]);
    const read = `return [pll_languages_list(), pll_default_language(), array_map($post, pll_get_post_translations($id('about'))),
      $term(pll_get_term(get_terms(['taxonomy' => 'category', 'slug' => 'news', 'lang' => '', 'hide_empty' => false])[0]->term_id, 'fr'))];`;
    expect(await expectAlike(read)).toEqual([
      ['en', 'fr'],
      'en',
      { en: 'page About', fr: 'page Histoire' },
      'category Nouvelles',
    ]);

    await staging.php(`${NAMES} PLL()->model->post->delete_translation($id('about'));
      pll_set_post_language($new = make_post(['post_title' => 'Story', 'post_category' => []]), 'en');
      pll_save_post_translations(['en' => $new, 'fr' => $id('histoire')]);`);
    expect(codes(await deploy())).toEqual([]);
    expect(await expectAlike(`return $post(pll_get_post($id('histoire'), 'en'));`)).toBe('page Story');
    expect(await pageOf(production, '/fr/histoire/')).toMatch(
      /<link rel="alternate" href="[^"]*story\/" hreflang="en"/,
    );
  });

  it.runIf(hasPlugins('secure-custom-fields'))(
    'carries field groups and their values under Secure Custom Fields',
    async () => {
      const { deploy, expectAlike } = await collidingPair(host(), {
        prepare: (site) => activate(site, 'secure-custom-fields'),
        fill: `
        [$about, $logo, $news] = [make_post(['post_title' => 'About']), make_image('2024/01/logo.png'), make_term('category', 'News')];
        $field = fn ($name, $type, $more = []) => ['key' => "field_$name", 'name' => $name, 'label' => $name, 'type' => $type] + $more;
        acf_import_field_group(['key' => 'group_hub', 'title' => 'Hub', 'location' => [[['param' => 'page', 'operator' => '==', 'value' => "$about"]]], 'fields' => [
          $field('picture', 'image'), $field('links', 'relationship'), $field('topic', 'taxonomy', ['taxonomy' => 'category', 'field_type' => 'select']),
          $field('seats', 'number'), $field('box', 'group', ['sub_fields' => [$field('inner', 'post_object')]])]]);
        foreach (['picture' => $logo, 'links' => [$about, 2], 'topic' => $news, 'seats' => 2, 'box' => ['inner' => $about]] as $name => $value)
          update_field("field_$name", $value, $about);`,
      });
      expect(codes(await deploy({ force: true }))).toEqual([]);
      const read = `$f = get_fields($id('about'));
      return [$f['picture']['title'], array_column($f['links'], 'post_title'), $term($f['topic']), (int) $f['seats'], $f['box']['inner']->post_title,
        array_column(acf_get_field_groups(['post_id' => $id('about')]), 'title')];`;
      expect(await expectAlike(read)).toEqual(['logo', ['About', 'Sample Page'], 'category News', 2, 'About', ['Hub']]);
    },
  );

  it.runIf(hasPlugins('generatepress', 'generateblocks'))(
    "renders GeneratePress's settings and GenerateBlocks' tags alike",
    async () => {
      const { production, deploy, expectAlike } = await collidingPair(host(), {
        async prepare(site) {
          await cp(join(PLUGINS, 'generatepress'), join(site.contentDir, 'themes/generatepress'), { recursive: true });
          await site.php(`switch_theme('generatepress');`);
          await activate(site, 'generateblocks');
          await pageOf(site, '/');
        },
        fill: `
        [$about, $logo] = [make_post(['post_title' => 'Our story']), make_image('2024/01/logo.png')];
        update_option('generate_settings', ['background_color' => '#123456'] + (array) get_option('generate_settings', []));
        update_option('generateblocks', ['container_width' => 900]);
        set_theme_mod('custom_logo', $logo);
        make_post(['post_title' => 'Hub', 'post_content' =>
          "<!-- wp:generateblocks/text {\\"tagName\\":\\"p\\"} --><p>Read {{post_title id:$about}}</p><!-- /wp:generateblocks/text -->"]);`,
      });
      expect(await pageOf(production, '/')).not.toContain('#123456');
      expect(codes(await deploy({ force: true }))).toEqual([]);
      await expectAlike(`return [get_option('generateblocks'), generate_get_option('background_color')];`);
      const page = await pageOf(production, '/hub/');
      for (const text of ['Read Our story', 'background-color:#123456', '/uploads/2024/01/logo.png'])
        expect(page).toContain(text);
    },
  );
});
