import { describe, expect, it } from 'vitest';
import { NAMES } from '../../harness/colliding-pair.ts';
import { sharedHost } from '../../harness/deployment.ts';
import { hasPlugins, pluginPair } from '../../harness/real-plugins.ts';
import { look, openToVisitors } from '../../harness/visitor.ts';

const YEAR = new Date().getFullYear() + 1;
const EVENTS = `${NAMES}
  $on = fn ($day) => ['start_date' => "${YEAR}-$day 19:00:00", 'end_date' => "${YEAR}-$day 21:00:00"];
  $event = fn ($title, $day, $more = []) => tribe_events()->set_args(['title' => $title, 'status' => 'publish'] + $on($day) + $more)->create()->ID;`;

describe.runIf(hasPlugins('the-events-calendar'))('with The Events Calendar', () => {
  const host = sharedHost();

  it('shows events in the calendar after they are made, moved, trashed and rolled back', async () => {
    const { staging, production, galley, deploy, expectAlike, everythingInGit } = await pluginPair(
      host(),
      ['the-events-calendar'],
      {
        async setUp(site) {
          await openToVisitors(site);
          await site.php(
            String.raw`TEC\Events\Custom_Tables\V1\Activation::activate(); tribe_update_option('google_maps_js_api_key', "maps-$input");`,
            site.name,
          );
        },
        fill: `${EVENTS}
        $hall = tribe_create_venue(['Venue' => 'Town hall', 'Address' => '1 High Street']);
        [$choir, $band] = [tribe_create_organizer(['Organizer' => 'The choir']), tribe_create_organizer(['Organizer' => 'The band'])];
        $music = make_term('tribe_events_cat', 'Music');
        add_term_meta($music, 'tec-events-cat-colors-primary', '#ab12cd');
        $event('Concert', '03-10', ['venue' => $hall, 'organizer' => [$choir, $band], 'category' => [$music],
          'description' => '<!-- wp:tribe/event-datetime /--><!-- wp:tribe/classic-event-details /--><!-- wp:tribe/event-venue /-->']);
        $event('Market', '03-12', ['venue' => $hall, 'organizer' => [$band],
          'description' => '<!-- wp:tribe/event-venue {"venue":' . $hall . '} /--><!-- wp:tribe/event-organizer {"organizer":' . $band . '} /-->']);
        wp_insert_post(['post_type' => 'tribe-ea-record', 'post_title' => 'Import record', 'post_status' => 'draft']);
        tribe_update_option('eventsSlug', 'agenda'); tribe_update_option('toggle_blocks_editor', true);`,
      },
    );
    const listed = async (route: string) =>
      [...new Set((await look(production, route)).html.match(/(?<=\/event\/)(concert|market|lecture)/g))].sort();
    const views = async () => ({
      list: await listed('/agenda/list/'),
      march: await listed(`/agenda/month/${YEAR}-03/`),
      june: await listed(`/agenda/month/${YEAR}-06/`),
      occurrences:
        await production.php(`return $wpdb->get_col("SELECT CONCAT(post_name, ' ', DATE_FORMAT(o.start_date, '%m-%d')) FROM $wpdb->posts
        JOIN {$wpdb->prefix}tec_events e ON e.post_id = ID JOIN {$wpdb->prefix}tec_occurrences o USING (event_id, start_date) WHERE post_status = 'publish' ORDER BY 1");`),
    });
    await look(production, '/events/list/');
    await deploy({ force: true });
    const first = await views();
    expect(first).toEqual({
      list: ['concert', 'market'],
      march: ['concert', 'market'],
      june: [],
      occurrences: ['concert 03-10', 'market 03-12'],
    });
    expect(await listed('/agenda/category/music/list/')).toEqual(['concert']);
    const [concert, market] = [await look(production, '/event/concert/'), await look(production, '/event/market/')];
    for (const text of ['March 10', 'Town hall', 'The choir', 'The band']) expect(concert.text).toContain(text);
    expect(market.text).toMatch(/Town hall 1 High Street.*The band/);
    expect(
      await production.php(
        `return [tribe_get_option('google_maps_js_api_key'), get_option('tec_events_category_color_css')];`,
      ),
    ).toEqual(['maps-production', expect.stringContaining('#ab12cd')]);
    await expectAlike('return 1;');
    expect(
      (await everythingInGit()).match(/maps-staging|Import record|earliest_date|_tribe_modified_fields/)?.[0],
    ).toBeUndefined();

    await staging.php(`${EVENTS} tribe_events()->by('id', $id('concert', 'tribe_events'))->set_args($on('06-15'))->save();
      wp_trash_post($id('market', 'tribe_events'));
      $event('Lecture', '06-17', ['venue' => tribe_create_venue(['Venue' => 'Library'])]);
      wp_update_post(['ID' => $id('town-hall', 'tribe_venue'), 'post_status' => 'draft']);
      tribe_update_option('dateTimeSeparator', ' from ');`);
    await deploy();
    expect(await views()).toEqual({
      list: ['concert', 'lecture'],
      march: [],
      june: ['concert', 'lecture'],
      occurrences: ['concert 06-15', 'lecture 06-17'],
    });
    expect((await look(production, '/event/concert/')).text).toContain('June 15');
    expect((await look(production, '/event/market/')).answer).toBe('404');
    expect(
      await expectAlike(
        `return [find_post('town-hall', 'tribe_venue')->post_status, substr(tribe_get_option('latest_date'), 5, 5)];`,
      ),
    ).toEqual(['draft', '06-17']);

    await galley.call('rollback', { site: 'production' });
    expect(await views()).toEqual(first);
  });
});
