import { describe, expect, it } from 'vitest';
import { NAMES } from '../../harness/colliding-pair.ts';
import { sharedHost } from '../../harness/deployment.ts';
import { hasPlugins, pluginPair } from '../../harness/real-plugins.ts';
import type { TestSite } from '../../harness/site.ts';
import { look, openToVisitors } from '../../harness/visitor.ts';

const pagesInSitemap = async (site: TestSite) =>
  [...(await look(site, '/?sitemap=page')).html.matchAll(/<loc>.*\/(about|hidden|new|left-out)\/<\/loc>/g)]
    .map(([, slug]) => slug)
    .sort();

describe.runIf(hasPlugins('wordpress-seo'))('with Yoast SEO', () => {
  const host = sharedHost();

  it('gives search engines what staging has, after a deploy, a removal and a rollback', async () => {
    const { staging, production, galley, deploy, expectAlike, everythingInGit } = await pluginPair(
      host(),
      ['wordpress-seo'],
      {
        async setUp(site) {
          await openToVisitors(site);
          // As on a live site: Yoast fills its tables only there.
          await site.muPlugin(
            'live',
            String.raw`<?php add_filter('Yoast\WP\SEO\should_index_indexables', '__return_true');
          add_filter('wpseo_enable_xml_sitemap_transient_caching', '__return_true');`,
          );
          await site.php(
            `WPSEO_Options::set('googleverify', "code-$input"); WPSEO_Options::set('pinterestverify', md5($input));`,
            site.name,
          );
        },
        fill: `
        [$apples, $pears, $logo] = [make_term('category', 'Apples'), make_term('category', 'Pears'), make_image('logo.png')];
        make_post(['post_type' => 'post', 'post_title' => 'Harvest', 'post_category' => [$apples, $pears]],
          ['_yoast_wpseo_title' => 'Best harvest', '_yoast_wpseo_primary_category' => "$pears", '_yoast_wpseo_schema_article_type' => 'NewsArticle']);
        make_post(['post_title' => 'About'], ['_thumbnail_id' => make_image('first.png')]);
        make_post(['post_title' => 'Hidden'], ['_yoast_wpseo_meta-robots-noindex' => '1']);
        WPSEO_Taxonomy_Meta::set_values($pears, 'category', ['wpseo_title' => 'Pear news', 'wpseo_linkdex' => '71']);
        foreach (['company_name' => 'Orchard', 'company_logo_id' => $logo, 'company_logo' => wp_get_attachment_url($logo),
          'post_types-post-maintax' => 'category'] as $key => $value) WPSEO_Options::set($key, $value);`,
      },
    );
    const seen = async () => {
      const [post, pears] = [await look(production, '/harvest/'), await look(production, '/category/pears/')];
      return {
        titles: [post.title, pears.title],
        crumb: post.html.match(/"position":2,"name":"(\w+)"/)?.[1],
        type: post.html.match(/NewsArticle/)?.[0],
        logo: post.html.match(/[\w-]*logo\.png/)?.[0],
        image: (await look(production, '/about/')).image,
        hidden: [pears.isHidden, (await look(production, '/category/apples/')).isHidden],
        sitemap: await pagesInSitemap(production),
      };
    };
    await pagesInSitemap(production);
    await deploy({ force: true });
    const first = await seen();
    expect(first).toEqual({
      titles: ['Best harvest', 'Pear news'],
      crumb: 'Pears',
      type: 'NewsArticle',
      logo: 'logo.png',
      image: 'first.png',
      hidden: [false, false],
      sitemap: ['about'],
    });
    const home = await look(production, '/');
    expect(home.meta('google-site-verification')).toBe('code-production');
    expect(home.meta('p:domain_verify')).toBe(await production.php(`return md5('production');`));
    expect((await everythingInGit()).match(/code-staging|verify|linkdex/)?.[0]).toBeUndefined();
    await staging.php(`${NAMES} update_post_meta($id('about'), '_yoast_wpseo_inclusive_language_score', '60');
      WPSEO_Options::set('last_updated_on', time());`);
    await expectAlike('return 1;');

    await staging.php(`${NAMES} [$apples, $logo] = [get_cat_ID('Apples'), make_image('new-logo.png')];
      update_post_meta($id('harvest', 'post'), '_yoast_wpseo_primary_category', "$apples");
      set_post_thumbnail($id('about'), make_image('second.png'));
      WPSEO_Taxonomy_Meta::set_values(get_cat_ID('Pears'), 'category', ['wpseo_title' => 'Pear stories']);
      WPSEO_Taxonomy_Meta::set_values($apples, 'category', ['wpseo_noindex' => 'noindex']);
      WPSEO_Options::set('company_logo_id', $logo); WPSEO_Options::set('company_logo', wp_get_attachment_url($logo));
      delete_post_meta($id('hidden'), '_yoast_wpseo_meta-robots-noindex');
      make_post(['post_title' => 'New']);`);
    await deploy();
    expect(await seen()).toEqual({
      ...first,
      titles: ['Best harvest', 'Pear stories'],
      crumb: 'Apples',
      logo: 'new-logo.png',
      image: 'second.png',
      hidden: [false, true],
      sitemap: ['about', 'hidden', 'new'],
    });
    await galley.call('rollback', { site: 'production' });
    expect(await seen()).toEqual(first);

    await staging.php(`${NAMES} wp_trash_post($id('about'));`);
    await deploy();
    expect(await pagesInSitemap(production)).toEqual(['hidden', 'new']);
  });
});

const RANK_MATH = String.raw`${NAMES}
  $set = fn ($group, $values) => update_option("rank-math-options-$group", array_replace(get_option("rank-math-options-$group"), $values));
  $redirect = fn ($from, $to, $comparison = 'exact') => RankMath\Redirections\Redirection::from(
    ['sources' => [['pattern' => $from, 'comparison' => $comparison]], 'url_to' => home_url($to), 'header_code' => '301'])->save();`;

describe.runIf(hasPlugins('seo-by-rank-math'))('with Rank Math', () => {
  const host = sharedHost();

  it('gives search engines what staging has, with redirects on a site that had them off', async () => {
    const { staging, production, galley, commit, deploy, expectAlike, everythingInGit } = await pluginPair(
      host(),
      ['seo-by-rank-math'],
      {
        async setUp(site) {
          await openToVisitors(site);
          await site.php(
            `${RANK_MATH} update_option('rank_math_registration_skip', true); $set('general', ['google_verify' => "code-$input"]);`,
            site.name,
          );
        },
        fill: String.raw`${RANK_MATH}
        [$apples, $pears, $logo, $share] = [make_term('category', 'Apples'), make_term('category', 'Pears'), make_image('logo.png'), make_image('share.png')];
        $image = ['rank_math_facebook_image_id' => "$share", 'rank_math_facebook_image' => wp_get_attachment_url($share)];
        $harvest = make_post(['post_type' => 'post', 'post_title' => 'Harvest', 'post_category' => [$apples, $pears]],
          ['rank_math_title' => 'Best harvest', 'rank_math_primary_category' => "$pears", 'rank_math_seo_score' => '81'] + $image);
        $schema = add_post_meta($harvest, 'rank_math_schema_Service', ['@type' => 'Service', 'name' => 'Fruit picking', 'description' => 'Bring a basket',
          'metadata' => ['title' => 'Service', 'type' => 'template', 'shortcode' => 's-picking', 'isPrimary' => true]]);
        add_post_meta($harvest, 'rank_math_shortcode_schema_s-picking', $schema);
        foreach (['rank_math_title' => 'Pear news'] + $image as $key => $value) add_term_meta($pears, $key, $value);
        make_post(['post_title' => 'About', 'post_content' => '[rank_math_rich_snippet id="s-picking"]<!-- wp:rank-math/faq-block {"questions":[{"id":"q","title":"Why","content":"So","visible":true,"imageID":' . make_image('why.png') . '}]} /-->']);
        make_post(['post_title' => 'Hidden'], ['rank_math_robots' => ['noindex']]);
        $set('sitemap', ['exclude_posts' => (string) make_post(['post_title' => 'Left out'])]);
        $set('titles', ['knowledgegraph_type' => 'company', 'knowledgegraph_logo_id' => $logo, 'knowledgegraph_logo' => wp_get_attachment_url($logo), 'facebook_secret' => 'hush']);
        $set('general', ['redirections_post_redirect' => 'on']);
        RankMath\Helper::update_modules(['redirections' => 'on', '404-monitor' => 'on']);
        $redirect('old-about', '/about/'); $redirect('shop', '/about/', 'start');
        $wpdb->query("UPDATE {$wpdb->prefix}rank_math_redirections SET updated = '2024-01-01'");`,
      },
    );
    const answers = (...routes: string[]) =>
      Promise.all(routes.map(async (route) => (await look(production, route)).answer));
    expect(await pagesInSitemap(production)).toEqual([]);
    await deploy({ force: true });
    const [post, pears, about] = [
      await look(production, '/harvest/'),
      await look(production, '/category/pears/'),
      await look(production, '/about/'),
    ];
    expect([post.title, post.image, post.meta('article:section')]).toEqual(['Best harvest', 'share.png', 'Pears']);
    expect([pears.title, pears.image]).toEqual(['Pear news', 'share.png']);
    expect(post.html).toMatch(/"@type":"Service"/);
    for (const part of ['Bring a basket', `${production.url}/wp-content/uploads/why`, 'logo.png'])
      expect(about.html).toContain(part);
    expect((await look(production, '/hidden/')).isHidden).toBe(true);
    expect((await look(production, '/')).meta('google-site-verification')).toBe('code-production');
    expect(await pagesInSitemap(production)).toEqual(['about']);
    expect(await answers('/old-about/', '/shop/pears/', '/nowhere/')).toEqual([
      '301 HOME/about/',
      '301 HOME/about/',
      '404',
    ]);
    await expectAlike('return 1;');
    expect(
      (await everythingInGit()).match(/code-staging|hush|rank_math_seo_score|"hits"|shortcode_schema/)?.[0],
    ).toBeUndefined();
    expect([...(await galley.files()).keys()]).toContain(
      'wordpress/plugins/rank_math/tables/rank_math_redirections/old-about.json',
    );

    await production.php(`${RANK_MATH} $redirect('live-only', '/harvest/');`);
    await commit(production);
    await staging.php(`${RANK_MATH} $redirect('shop/pears', '/harvest/'); make_post(['post_title' => 'New']); wp_trash_post($id('about'));
      wp_update_term(get_cat_ID('Apples'), 'category', ['slug' => 'pomes']); $redirect('category/apples', '/category/pomes/');
      $wpdb->query("DELETE FROM {$wpdb->prefix}rank_math_redirections WHERE sources LIKE '%old-about%'");`);
    const count = () =>
      production.php(`return (int) $wpdb->get_var("SELECT COUNT(*) FROM {$wpdb->prefix}rank_math_redirections");`);
    await deploy();
    expect(await pagesInSitemap(production)).toEqual(['new']);
    expect(await answers('/old-about/', '/shop/pears/', '/live-only/', '/category/apples/')).toEqual([
      '404',
      '301 HOME/harvest/',
      '301 HOME/harvest/',
      '301 HOME/category/pomes/',
    ]);
    expect(await count()).toBe(4);

    await galley.call('rollback', { site: 'production' });
    expect(await pagesInSitemap(production)).toEqual(['about']);
    expect(await answers('/old-about/', '/shop/pears/', '/category/apples/')).toEqual([
      '301 HOME/about/',
      '301 HOME/about/',
      '200',
    ]);
    expect(await count()).toBe(3);
  });
});
