import { describe, expect, it } from 'vitest';
import { NAMES } from '../../harness/colliding-pair.ts';
import { sharedHost } from '../../harness/deployment.ts';
import { hasPlugins, pluginPair } from '../../harness/real-plugins.ts';
import { look, openToVisitors } from '../../harness/visitor.ts';

const REDIRECTS = `${NAMES}
  $redirect = fn ($from, $to, $more = []) => or_throw(Red_Item::create($more + ['url' => $from, 'action_data' => ['url' => $to],
    'match_type' => 'url', 'action_type' => 'url', 'action_code' => 301, 'group_id' => 1]));
  $find = fn ($from) => Red_Item::get_by_id($wpdb->get_var("SELECT id FROM {$wpdb->prefix}redirection_items WHERE url = '$from'"));`;

describe.runIf(hasPlugins('redirection'))('with Redirection', () => {
  const host = sharedHost();

  it("redirects as staging does, beside the site's own redirects", async () => {
    const { staging, production, galley, commit, deploy, everythingInGit } = await pluginPair(host(), ['redirection'], {
      async setUp(site) {
        await openToVisitors(site);
        await site.php(
          `require_once dirname(REDIRECTION_FILE) . '/database/database.php'; Red_Database::get_latest_database()->install();
          red_set_options(['token' => "feed-$input"]);`,
          site.name,
        );
        if (site.name === 'production')
          await site.php(`${REDIRECTS} $redirect('/live-only/', '/sample-page/', ['group_id' => Red_Group::create('Live', 1)->get_id()]);
            $options = get_option('redirection_options'); $options['modules'][2] = ['location' => WP_CONTENT_DIR . '/.htaccess']; update_option('redirection_options', $options);`);
      },
      fill: `${REDIRECTS} make_post(['post_title' => 'Menu']);
        $campaigns = Red_Group::create('Campaigns', 1)->get_id();
        $redirect('/old-menu/', home_url('/menu/'), ['group_id' => $campaigns]);
        $redirect('/members/', '', ['match_type' => 'login', 'action_data' => ['logged_in' => home_url('/in/'), 'logged_out' => home_url('/out/')]]);
        $redirect('^/shop/pears', '/pears/', ['regex' => 1]); $redirect('^/shop/(.*)', '/store/$1', ['regex' => 1]);
        $redirect('/by-apache/', '/menu/', ['group_id' => Red_Group::create('Server', 2)->get_id()]);
        red_set_options(['monitor_post' => $campaigns, 'monitor_types' => ['page']]);`,
    });
    const answers = (...routes: string[]) =>
      Promise.all(routes.map(async (route) => (await look(production, route)).answer));
    const rows = (sql: string) =>
      production.php(`return $wpdb->get_col("SELECT ${sql.replace('FROM ', 'FROM {$wpdb->prefix}redirection_')}");`);
    await look(staging, '/old-menu/');
    await deploy({ force: true });
    await commit(production);
    expect(await answers('/old-menu/', '/members/', '/shop/pears', '/shop/figs', '/live-only/', '/nowhere/')).toEqual([
      '301 HOME/menu/',
      '301 HOME/out/',
      '301 /pears/',
      '301 /store/figs',
      '301 /sample-page/',
      '404',
    ]);
    expect(await rows('name FROM groups ORDER BY name')).toEqual([
      'Campaigns',
      'Live',
      'Modified Posts',
      'Redirections',
      'Server',
    ]);
    expect(await rows(`last_count FROM items WHERE url = '/old-menu/'`)).toEqual(['1']);
    expect(
      await production.php(`${REDIRECTS} $options = red_get_options();
      return [Red_Group::get($find('/old-menu/')->get_group_id())->get_name(), Red_Group::get($options['monitor_post'])->get_name(), $options['token']];`),
    ).toEqual(['Campaigns', 'Campaigns', 'feed-production']);
    expect(await production.php(`return file_get_contents(WP_CONTENT_DIR . '/.htaccess');`)).toMatch(
      /RewriteRule \^by-apache.* \/menu\//,
    );
    expect(await galley.differences(production)).toEqual({ uncommitted: [], unapplied: [] });
    expect((await everythingInGit()).match(/feed-staging|feed-production|last_count|nowhere/)?.[0]).toBeUndefined();

    // Both new redirects take the same position, and the monitor adds one for the new slug.
    await production.php(`${REDIRECTS} $redirect('/added-live/', '/sample-page/');`);
    await staging.php(`${REDIRECTS} $redirect('/added-staging/', '/sample-page/'); $find('/members/')->delete();
      $wpdb->update("{$wpdb->prefix}redirection_items", ['position' => 9], ['url' => '^/shop/pears']);
      require_once dirname(REDIRECTION_FILE) . '/models/monitor.php'; new Red_Monitor(red_get_options());
      wp_update_post(['ID' => $id('menu'), 'post_name' => 'dishes']);`);
    await commit(production);
    await deploy();
    const routes = ['/added-live/', '/added-staging/', '/members/', '/shop/pears', '/menu/'];
    expect(await answers(...routes)).toEqual([
      '301 /sample-page/',
      '301 /sample-page/',
      '404',
      '301 /store/pears',
      '301 /dishes/',
    ]);
    expect(await galley.differences(production)).toEqual({ uncommitted: [], unapplied: [] });

    await galley.call('rollback', { site: 'production' });
    expect(await answers(...routes)).toEqual(['301 /sample-page/', '404', '301 HOME/out/', '301 /pears/', '200']);
    expect(await rows(`url FROM items WHERE url IN ('/menu/', '/dishes/')`)).toEqual([]);
  });
});
