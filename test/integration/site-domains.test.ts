import { expect, it } from 'vitest';
import { codes, collidingPair, NAMES } from '../harness/colliding-pair.ts';
import { sharedHost } from '../harness/deployment.ts';

const host = sharedHost();

it("carries threads of comments, and leaves their writers' addresses where they are", async () => {
  const { staging, production, galley, commit, deploy, expectAlike, everythingInGit, setRules } = await collidingPair(
    host(),
    {
      fill: `
      $page = make_post(['post_title' => 'Talk']);
      $say = fn ($text, $more = []) => wp_insert_comment(wp_slash($more + ['comment_post_ID' => $page, 'comment_content' => $text,
        'comment_author' => 'Reader', 'comment_date' => '2024-03-02 10:00:00', 'comment_author_email' => 'reader@example.test', 'comment_author_IP' => '192.0.2.7']));
      $first = $say("Line one\\r\\nC:\\\\tmp <a href='https://example.org'>x</a>", ['comment_meta' => ['rating' => '5', 'akismet_as_submitted' => '192.0.2.7']]);
      $say('Same second, same name', ['comment_approved' => 0]);
      $say('Deeper', ['comment_parent' => $say('See ' . home_url("/?page_id=$page"), ['comment_parent' => $first, 'user_id' => 2])]);
      $say('Buy now', ['comment_approved' => 'spam']);`,
    },
  );
  const read = `return array_map(fn ($c) => [str_replace(home_url('/?page_id=' . $id('talk')), 'TALK', $c->comment_content), $c->comment_approved,
      $c->comment_parent ? substr(get_comment($c->comment_parent)->comment_content, 0, 3) : null, $c->user_id, get_comment_meta($c->comment_ID, 'rating')],
    get_comments(['post_id' => $id('talk'), 'orderby' => 'comment_content']));`;
  await deploy({ force: true });
  expect(await expectAlike(read)).toHaveLength(4);
  expect(await everythingInGit()).not.toMatch(/reader@example|192\.0\.2\.7|Buy now/);
  expect(await production.outgoing()).toEqual([]);

  await production.php(
    `$wpdb->update($wpdb->comments, ['comment_author_email' => 'live@example.test'], ['comment_content' => 'Deeper']);`,
  );
  await staging.php(
    `$wpdb->update($wpdb->comments, ['comment_content' => 'Deeper still'], ['comment_content' => 'Deeper']);`,
  );
  await deploy();
  const emailOf = `return $wpdb->get_var("SELECT comment_author_email FROM $wpdb->comments WHERE comment_content = 'Deeper still'");`;
  expect(await production.php(emailOf)).toBe('live@example.test');

  await staging.php(`wp_trash_post(find_post('talk')->ID);`);
  const removal = await commit();
  await galley.call('apply', { site: 'production' });
  await galley.call('revert', { repo: 'default', commit: removal.commit as string });
  for (const site of ['staging', 'production']) await galley.call('apply', { site });
  expect(await expectAlike(read)).toHaveLength(4);
  expect(await production.php(emailOf)).toBe('live@example.test');

  await setRules({ commentAddresses: true });
  await commit();
  expect(await everythingInGit()).toContain('192.0.2.7');
});

it('carries widgets, theme settings and further settings', async () => {
  const { staging, production, galley, deploy, expectAlike } = await collidingPair(host(), {
    prepare: (site) =>
      site.muPlugin(
        'areas',
        `<?php add_action('widgets_init', fn () => array_map(fn ($id) => register_sidebar(['id' => $id]), ['aside', 'below']));`,
      ),
    fill: `
      [$logo, $about] = [make_image('2024/01/logo.png'), make_post(['post_title' => 'About'])];
      update_option('widget_nav_menu', [2 => ['nav_menu' => make_menu('Main', [['post' => $about]])], '_multiwidget' => 1]);
      update_option('widget_media_image', [2 => ['attachment_id' => $logo], '_multiwidget' => 1]);
      update_option('widget_pages', [5 => ['exclude' => "$about, 2"], '_multiwidget' => 1]);
      update_option('sidebars_widgets', ['aside' => ['pages-5', 'nav_menu-2', 'media_image-2'], 'array_version' => 3]);
      set_theme_mod('custom_logo', $logo);
      set_theme_mod('header_image_data', (object) ['attachment_id' => $logo, 'url' => wp_get_attachment_url($logo)]);
      set_theme_mod('columns', 3);
      set_theme_mod('sticky_header', false);
      update_option('thread_comments_depth', '3');
      update_option('default_email_category', make_term('category', 'Mail'));
      update_option('blog_public', '0');`,
  });
  await production.php(`
    update_option('widget_nav_menu', [2 => ['title' => 'Kept'], '_multiwidget' => 1]);
    update_option('sidebars_widgets', ['below' => ['nav_menu-2'], 'array_version' => 3]);`);
  await deploy({ force: true });
  await galley.call('commit', { site: 'production', only: ['wordpress_widgets'] });
  await galley.call('apply', { site: 'staging' });
  const read = `
    $widgets = fn ($area) => array_map(function ($widget) use ($post, $term) {
      ['id_base' => $type, 'number' => $number] = wp_parse_widget_id($widget);
      $s = get_option("widget_$type")[$number];
      return $s['title'] ?? (isset($s['exclude']) ? array_map($post, explode(',', $s['exclude'])) : $term($s['nav_menu'] ?? 0) ?? $post($s['attachment_id']));
    }, get_option('sidebars_widgets')[$area]);
    return [$widgets('aside'), $widgets('below'), $post(get_theme_mod('custom_logo')), $post(get_theme_mod('header_image_data')->attachment_id),
      get_theme_mod('columns'), get_theme_mod('sticky_header', 'unset'), get_option('thread_comments_depth'), $term(get_option('default_email_category'))];`;
  expect(await expectAlike(read)).toEqual([
    [['page About', 'page Sample Page'], 'nav_menu Main', 'attachment logo'],
    ['Kept'],
    'attachment logo',
    'attachment logo',
    3,
    false,
    '3',
    'category Mail',
  ]);
  expect(await production.php(`return get_option('blog_public');`)).toBe('1');

  await staging.php(
    `update_option('sidebars_widgets', ['aside' => ['nav_menu-2']] + get_option('sidebars_widgets')); remove_theme_mod('columns');`,
  );
  await deploy();
  await expectAlike(read);
  expect(await production.php(`return count(get_option('sidebars_widgets')['wp_inactive_widgets']);`)).toBe(2);

  await production.muPlugin('areas', undefined);
  const status = await galley.call('status', { site: 'production' });
  expect(status.uncommitted.filter(({ domain }) => domain === 'wordpress_widgets')).toEqual([]);
  expect(codes(status)).toContain('no_widget_area');
});

it('carries roles and accounts, and never a password or the way in', async () => {
  const { staging, production, galley, deploy, expectAlike, everythingInGit } = await collidingPair(host(), {
    domains: ['all', 'wordpress_users'],
    fill: `
      add_role('reviewer', 'Reviewer', ['read' => true, 'edit_posts' => true, 'publish_posts' => false]);
      get_role('editor')->add_cap('edit_theme_options');
      $ann = wp_insert_user(['user_login' => 'ann', 'user_pass' => 'x', 'user_email' => 'ann@example.test', 'role' => 'reviewer', 'first_name' => "O'Ann"]);
      make_post(['post_title' => 'Hers', 'post_author' => $ann]);`,
  });
  const password = `return get_user_by('login', 'editor')->user_pass;`;
  const before = await production.php(password);
  expect(codes(await deploy({ force: true }))).toEqual([]);
  const read = `$ann = get_user_by('login', 'ann');
    return [wp_roles()->roles['reviewer'] ?? null, get_role('editor')->has_cap('edit_theme_options'), array_values($ann->roles), $ann->first_name, $user(find_post('hers')->post_author)];`;
  expect(await expectAlike(read)).toContainEqual(['reviewer']);
  expect(await production.php(password)).toBe(before);
  expect(await everythingInGit()).not.toMatch(/\$P\$|\$2y\$|session_tokens|admin@example/);

  await staging.php(`get_user_by('login', 'ann')->set_role(''); remove_role('reviewer');`);
  await deploy();
  expect(await expectAlike(read)).toEqual([null, true, [], "O'Ann", 'ann']);

  const path = 'wordpress/roles/administrator.json';
  const admin = { login: 'admin', name: 'x', slug: 'x', roles: ['subscriber'] };
  await galley.editFiles({
    [path]: (text) => text.replace('"manage_options": true', '"manage_options": false'),
    'wordpress/users/admin.json': JSON.stringify(admin),
  });
  expect((await galley.refusal('apply', { site: 'production', force: true })).message).toContain(
    'lock the administrator out',
  );
  await galley.editFiles({ [path]: undefined });
  expect((await galley.refusal('apply', { site: 'production', force: true })).message).toContain(
    'lock the administrator out',
  );
  expect(await production.php(`return user_can(1, 'manage_options');`)).toBe(true);
});

it('leaves roles alone on a site that has not enabled them, whatever the repository says', async () => {
  const { production, galley, commit, setRules } = await collidingPair(host(), {
    prepare: (site) => site.muPlugin('seo', `<?php define('WPSEO_VERSION', '1');`),
    fill: `get_role('subscriber')->add_cap('manage_options');`,
  });
  await commit();
  await galley.call('switchDomains', { site: 'production', disable: ['wordpress_roles'] });
  const option = JSON.stringify({ name: 'default_role', value: 'administrator' });
  await galley.editFiles({ 'wordpress/plugins/yoast/x.json': option, 'wordpress/options/x.json': option });
  await setRules({ options: ['default_role'] });
  await galley.call('changeAllowances', { site: 'production', grant: ['option:default_*'] });
  expect(codes(await galley.call('apply', { site: 'production', force: true }))).toContain('option_not_allowed');
  expect(
    await production.php(`return [get_option('default_role'), get_role('subscriber')->has_cap('manage_options')];`),
  ).toEqual(['subscriber', false]);
});

it('carries fonts with their files', async () => {
  const { production, galley, deploy, expectAlike } = await collidingPair(host(), {
    // WordPress has these types from 6.5 on.
    prepare: (site) =>
      site.muPlugin(
        'fonts',
        `<?php add_action('init', fn () => array_map(fn ($type) => post_type_exists($type) || register_post_type($type), ['wp_font_family', 'wp_font_face']));`,
      ),
    fill: `
      wp_mkdir_p(WP_CONTENT_DIR . '/uploads/fonts');
      file_put_contents(WP_CONTENT_DIR . '/uploads/fonts/Serif.woff2', "wOF2\\0\\1\\xff");
      $family = make_post(['post_type' => 'wp_font_family', 'post_title' => 'Serif', 'post_content' => '{"fontFamily":"Serif"}']);
      make_post(['post_type' => 'wp_font_face', 'post_title' => 'serif-400', 'post_parent' => $family,
        'post_content' => json_encode(['src' => content_url('uploads/fonts/Serif.woff2')])], ['_wp_font_face_file' => 'Serif.woff2']);`,
  });
  expect(codes(await deploy({ force: true }))).toEqual([]);
  const read = `[$face] = get_posts(['post_type' => 'wp_font_face']);
    return [$post($face->post_parent), str_replace(home_url(), '', json_decode($face->post_content)->src),
      bin2hex(file_get_contents(WP_CONTENT_DIR . '/uploads/fonts/' . $face->_wp_font_face_file))];`;
  expect(await expectAlike(read)).toEqual([
    'wp_font_family Serif',
    '/wp-content/uploads/fonts/Serif.woff2',
    '774f46320001ff',
  ]);

  const face = 'wordpress/fonts/faces/serif-400/attachment.json';
  await galley.editFiles({ [face]: (text) => text.replace('"fonts/Serif.woff2"', '"fonts/x.php.woff2"') });
  expect((await galley.refusal('apply', { site: 'production' })).message).toContain('not a font file');
  expect(await production.php(`${NAMES} return glob(WP_CONTENT_DIR . '/uploads/fonts/*php*');`)).toEqual([]);
});
