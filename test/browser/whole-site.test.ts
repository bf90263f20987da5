import { expect, onTestFinished, test } from 'vitest';
import type { TestSite } from '../harness/site.ts';
import { bakery } from './bakery.ts';
import { serve } from './service.ts';
import { Visitor } from './visitor.ts';

test('roles are switched on with a warning, untracked settings are found and allowed, and PHP takes the name', async () => {
  const { staging, galley } = await bakery();
  await staging.muPlugin(
    'elements',
    "add_action('init', fn () => register_post_type('gp_elements', ['show_ui' => true]));",
  );
  onTestFinished(() => staging.muPlugin('elements', undefined));
  await galley.call('switchDomains', { site: 'staging', disable: ['wordpress_roles'] });
  await staging.php(`
    update_option('ovens_settings', ['heat' => 240]);
    update_option('ovens_label', 'Stone baked');
    update_post_meta(find_post('about')->ID, 'related_page_id', find_post('visit')->ID);`);
  const visitor = await Visitor.signedIn(await serve(galley), '/sites/staging/settings');
  const allowances = async () => (await galley.call('listAllowances', { site: 'staging' })).allowances;

  const more = visitor.page.getByRole('group', { name: 'More of WordPress' });
  await visitor.sees('decides who may do what on this site', more);
  await more.getByLabel(/^Roles \d+$/).check();
  await visitor.sees('GeneratePress', visitor.page.getByRole('group', { name: 'Plugins' }));
  await visitor.press('Save the choice');
  await visitor.sees('The choice of content is saved.');
  expect((await galley.call('getSite', { site: 'staging' })).domains).toContain('wordpress_roles');

  await visitor.press('Look through the site');
  await visitor.sees('{"postMeta":"related_page_id","to":"post"}');
  const ovens = visitor.page.getByRole('group', { name: 'ovens' });
  await visitor.sees('"options": ["ovens_label", "ovens_settings"]', ovens);
  await visitor.inspect('discover');
  await visitor.press('Allow on staging', ovens);
  await visitor.sees('Allowed', ovens);

  await visitor.press('Add this rule', visitor.region('Numbers that look like IDs'));
  await visitor.confirm('Add the rule');
  const rules = () => galley.call('listRules', { repo: 'default' });
  expect((await rules()).rules).toEqual({ references: [{ postMeta: 'related_page_id', to: 'post' }] });
  await visitor.press('Add a profile', visitor.region('Rules and profiles'));
  await visitor.fill('The profile, as JSON', '{"id": "ovens", "label": "Ovens", "signs": ["plugin:ovens"]}');
  await visitor.confirm('Add the profile');
  await visitor.press('Remove', visitor.page.getByRole('group', { name: 'galley-profiles/ovens.json' }));
  await visitor.confirm('Remove');
  await expect.poll(async () => (await rules()).profiles, { timeout: 30_000 }).toEqual([]);

  await visitor.press('Site settings');
  await visitor.fill('A new branch from main', 'redesign');
  await visitor.press('Make the branch');
  await visitor.sees('Made the branch redesign.');
  await visitor.press('Switch');
  await visitor.sees('staging follows redesign.');
  await visitor.press('Withdraw ovens_label');
  await visitor.press('Allow PHP');
  await visitor.confirm('Allow PHP', 'staging');
  await visitor.control('Withdraw PHP').waitFor();
  await visitor.fill('Option', 'blog_public');
  await visitor.fill('Value', '0');
  await visitor.press('Set');
  await visitor.control('Remove blog_public').waitFor();
  expect((await galley.call('getSite', { site: 'staging' })).values).toEqual({ blog_public: '0' });
  await visitor.fill('Another option that galley.json or a profile names', 'siteurl');
  await visitor.press('Allow option');
  await visitor.sees('never handles the option siteurl');
  await visitor.inspect('settings-allowances');
  expect(await allowances()).toEqual(['option:ovens_settings', 'php']);
});

/** Sets a widget, a theme setting and a right, each of which a site may have in its own way. */
const arrange = (site: TestSite, hours: string, colour: string) =>
  site.php(
    `update_option('widget_block', [2 => ['content' => "<!-- wp:paragraph -->\\n<p>Open $input[0].</p>\\n<!-- /wp:paragraph -->"], '_multiwidget' => 1]);
    update_option('sidebars_widgets', ['wp_inactive_widgets' => [], 'footer' => ['block-2'], 'array_version' => 3]);
    set_theme_mod('palette', ['accent_colour' => $input[1], 'rounded' => true]);`,
    [hours, colour],
  );

test('comments, widgets, theme settings and roles read as words in the changes and in conflicts', async () => {
  const { staging, production, galley, commit } = await bakery();
  for (const site of [staging, production]) {
    await site.muPlugin('footer', "add_action('widgets_init', fn () => register_sidebar(['id' => 'footer']));");
    onTestFinished(() => site.muPlugin('footer', undefined));
  }
  await arrange(staging, 'every day', 'ochre');
  await staging.php(`
    add_role('baker', 'Baker', ['read' => true, 'edit_posts' => true]);
    get_role('author')->add_cap('edit_pages');
    wp_insert_comment(['comment_post_ID' => find_post('about')->ID, 'comment_author' => 'A regular', 'comment_content' => 'The rye is the best.']);`);
  const visitor = await Visitor.signedIn(await serve(galley), '/sites/staging?view=uncommitted');
  const item = visitor.page.getByRole('article');

  await visitor.press(/^Baker/);
  await visitor.sees('Edit posts: Yes', item);
  await visitor.inspect('changes-role');
  await visitor.press(/^Author/);
  await visitor.sees('Granted the capability edit_pages', item);
  await visitor.press(/^Comment by A regular/);
  await visitor.sees(/Post: About.*The rye is the best/s, item);
  await visitor.inspect('changes-comment');
  await visitor.press(/^Footer widget area/);
  await visitor.sees('Open every day.', item);
  expect(await item.innerText()).not.toContain('<!--');
  await visitor.inspect('changes-widgets');

  await commit();
  await galley.call('apply', { site: 'production' });
  await arrange(staging, 'on weekdays', 'slate');
  await arrange(production, 'at weekends', 'moss');
  await commit();
  await galley.refusal('commit', { site: 'production' });
  await visitor.page.goto('/conflicts');
  await visitor.sees('moss', visitor.region('production'));
  await visitor.press('Take staging');
  await visitor.sees('slate', visitor.region('Result'));
  await visitor.inspect('conflicts-setting');
  await visitor.press('Next open');
  await visitor.sees('Open at weekends.', visitor.region('production'));
  expect(await item.innerText()).not.toContain('<!--');
  await visitor.press('Take production');
  await visitor.sees('2 of 2 resolved');
  await visitor.inspect('conflicts-widgets');
  await visitor.press('Finish the merge');
  await visitor.sees('The merge is finished');

  await galley.call('apply', { site: 'production' });
  expect(await production.php("return get_theme_mod('palette')['accent_colour'];")).toBe('slate');
  expect((await galley.files()).get('wordpress/widgets/footer.json')).toContain('Open at weekends.');
});
