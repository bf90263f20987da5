import { expect, it } from 'vitest';
import { deployedPair, sitePair } from '../harness/deployment.ts';
import { CLEAN } from '../harness/galley.ts';
import { snapshot } from '../harness/snapshot.ts';

const codes = ({ warnings }) => warnings.map(({ code }) => code);

it('maps references where the target has unrelated objects under the same IDs', async () => {
  const { staging, production, deploy } = await sitePair({ staging: {}, production: {} });
  await production.php(
    `foreach (range(1, 8) as $n) { make_post(['post_title' => "Other $n"]); make_term('post_tag', "Other $n"); }`,
  );
  const fill = `
    [$a, $b] = [make_image('2024/01/a.png'), make_image('2024/01/b.png')];
    $inner = make_post(['post_type' => 'wp_block', 'post_title' => 'Inner']);
    $outer = make_post(['post_type' => 'wp_block', 'post_title' => 'Outer', 'post_content' => "<!-- wp:block {\\"ref\\":$inner} /-->"]);
    make_post(['post_title' => 'Home', 'post_content' => ($input)($a, $b, $outer, make_term('category', 'News'))]);`;
  const content = `fn ($a, $b, $outer, $news) => "<!-- wp:image {\\"id\\":$a} /-->[gallery ids=\\"$b, $a\\"][[gallery ids=\\"4\\"]]"
    . "<!-- wp:block {\\"ref\\":$outer} /--><!-- wp:navigation-link {\\"id\\":$news,\\"kind\\":\\"taxonomy\\"} /-->"
    . "<!-- wp:query {\\"queryId\\":2,\\"query\\":{\\"taxQuery\\":{\\"exclude\\":{\\"category\\":[$news]}}}} /-->"`;
  await staging.php(fill.replace('$input', content));
  await deploy({ force: true });

  const [page, expected, outer, inner] = await production.php<string[]>(`
    $id = fn ($slug, $type) => find_post($slug, $type)->ID;
    $expected = (${content})($id('a', 'attachment'), $id('b', 'attachment'), $id('outer', 'wp_block'), get_cat_ID('News'));
    return [find_post('home')->post_content, $expected, find_post('outer', 'wp_block')->post_content, $id('inner', 'wp_block')];`);
  expect(page).toBe(expected);
  expect(outer).toBe(`<!-- wp:block {"ref":${inner}} /-->`);
  expect(page).not.toBe(await staging.php(`return find_post('home')->post_content;`));
});

it('carries cycles between posts, terms, files and menus', async () => {
  const { staging, production, galley } = await deployedPair({
    fill: `
      [$a, $b] = [make_post(['post_title' => 'A']), make_post(['post_title' => 'B'])];
      $link = fn ($id) => home_url("/?page_id=$id");
      wp_update_post(['ID' => $a, 'post_content' => $link($b) . ' ' . $link($a)]);
      wp_update_post(['ID' => $b, 'post_content' => $link($a), 'post_parent' => $a]);
      $poster = make_image('2024/01/long-poster-name.png', 80, 60, ['post_parent' => $b]);
      $film = make_file('2024/01/f.mp4', 'film');
      update_post_meta($film, '_thumbnail_id', $poster);
      make_term('category', 'News', ['description' => $link($a) . ' ' . wp_get_attachment_url($film)]);
      make_post(['post_type' => 'wp_template', 'post_title' => 'Page A', 'post_name' => "page-$a", 'tax_input' => ['wp_theme' => get_stylesheet()]]);
      make_menu('Main', [['post' => $b]]);`,
  });
  expect(await snapshot(production)).toEqual(await snapshot(staging));
  expect(await galley.differences(production)).toEqual(CLEAN);
  expect([...(await galley.files()).keys()]).toContain(
    'wordpress/site-editor/templates/twentytwentythree/page-id-pages-a.json',
  );
});

it('writes "none" for an author with no account, takes that for no edit, and heals it later', async () => {
  const { staging, production, galley, deploy, commit } = await sitePair({
    fill: `make_post(['post_title' => 'About', 'post_content' => 'One', 'post_author' => wp_create_user('guest', 'secret')]);`,
  });
  const applied = await deploy({ force: true });
  expect(applied.warnings).toEqual([
    expect.objectContaining({ code: 'unresolved_reference', paths: ['wordpress/pages/about.json'] }),
  ]);
  expect(await production.php(`return find_post('about')->post_author;`)).toBe('0');
  expect(await galley.differences(production)).toEqual(CLEAN);

  await production.php(`$wpdb->update($wpdb->posts, ['post_content' => 'Two'], ['post_name' => 'about']);`);
  await commit(production);
  expect(JSON.parse((await galley.files()).get('wordpress/pages/about.json') ?? '')).toMatchObject({
    author: 'guest',
    content: ['Two'],
  });
  expect(await galley.differences(production)).toEqual(CLEAN);

  await production.php(`wp_create_user('guest', 'secret');`);
  expect((await galley.differences(production)).unapplied).toEqual(['wordpress/pages/about.json']);
  await galley.call('apply', { site: 'production' });
  await galley.call('apply', { site: 'staging' });
  expect(await snapshot(production)).toEqual(await snapshot(staging));
});

it('finds what an unmanaged domain holds by its natural identity, and says so', async () => {
  const { production, commit, galley } = await sitePair({
    fill: `make_menu('Main', [['post' => make_post(['post_title' => 'Team', 'post_parent' => make_post(['post_title' => 'About'])])]]);`,
    settings: { domains: ['wordpress_menus'] },
  });
  const team = await production.php(
    `return make_post(['post_title' => 'Team', 'post_parent' => make_post(['post_title' => 'About'])]);`,
  );
  expect(codes(await commit())).toEqual(['unmanaged_reference']);
  await galley.call('apply', { site: 'production' });
  expect(await production.php(`return (int) wp_get_nav_menu_items('main')[0]->object_id;`)).toBe(team);
  expect([...(await galley.files()).keys()]).toEqual(['galley.json', 'wordpress/menus/main.json']);
});

it('reports meta that looks like an ID, and maps it once galley.json declares it', async () => {
  const { staging, production, galley, deploy, commit } = await sitePair({
    fill: `
      $terms = [make_term('category', 'One'), make_term('category', 'Two')];
      make_post(['post_type' => 'post', 'post_title' => 'Story', 'post_category' => $terms], ['primary_cat' => $terms[1], 'seats' => '2']);`,
  });
  expect((await commit()).warnings).toEqual([
    expect.objectContaining({ code: 'possible_id', message: expect.stringContaining('primary_cat') }),
  ]);
  await deploy({ force: true });
  await galley.editFiles({
    'galley.json': JSON.stringify({ format: 1, references: [{ postMeta: 'primary_cat', to: 'term' }] }),
  });
  await deploy();
  expect(await snapshot(production)).toEqual(await snapshot(staging));
  expect(await galley.differences(production)).toEqual(CLEAN);
});

it("sets a post's terms of a taxonomy only once its domain is enabled", async () => {
  const { staging, production, galley, deploy } = await sitePair({
    fill: `wp_set_object_terms(make_post(['post_type' => 'recipe', 'post_title' => 'Rye']), [make_term('cuisine', 'Nordic')], 'cuisine');`,
  });
  await galley.call('switchDomains', { site: 'production', disable: ['custom_taxonomy_cuisine'] });
  expect(codes(await deploy({ force: true }))).toEqual(['domain_off', 'unresolved_reference']);
  await galley.call('switchDomains', { site: 'production', enable: ['custom_taxonomy_cuisine'] });
  await deploy();
  expect(await snapshot(production)).toEqual(await snapshot(staging));
});

it('brings along what the chosen items need, in a commit and in an apply', async () => {
  const { staging, galley, commit } = await deployedPair();
  await staging.php(`
    $photo = make_image('2024/01/photo.png');
    $pattern = make_post(['post_type' => 'wp_block', 'post_title' => 'Offer', 'post_content' => "<img class=\\"wp-image-$photo\\">"]);
    $about = make_post(['post_title' => 'About']);
    make_post(['post_title' => 'Team', 'post_parent' => $about, 'post_content' => "<!-- wp:block {\\"ref\\":$pattern} /-->"]);
    make_post(['post_title' => 'Unrelated']);`);
  const only = ['wordpress/pages/about/team.json'];
  const needed = [
    'attachments/2024/01/photo-png/attachment',
    'block-patterns/offer',
    'pages/about',
    'pages/about/team',
  ].map((name) => `wordpress/${name}.json`);
  const paths = ({ changes }) => changes.map(({ path }) => path);

  expect(paths(await galley.call('commit', { site: 'staging', only }))).toEqual(needed);
  await commit();
  expect(paths(await galley.call('apply', { site: 'production', only }))).toEqual(needed);
  expect(paths(await galley.call('apply', { site: 'production', only: ['wordpress_pages'] }))).toEqual([
    'wordpress/pages/unrelated.json',
  ]);
  expect(await galley.refusal('apply', { site: 'production', only: ['wordpress_page'] })).toMatchObject({
    code: 'unknown_item',
  });
});
