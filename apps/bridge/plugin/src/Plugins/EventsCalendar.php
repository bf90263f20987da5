<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Guards\SideEffects;
use Galley\Bridge\Profiles\Plugin;

final class EventsCalendar extends Plugin
{
    private const TABLES = 'TEC\Events\Custom_Tables\V1\Updates\Events';

    public function id(): string
    {
        return 'events_calendar';
    }

    /** These would publish an event's draft venue, unlink a trashed one, and keep an imported event out of the trash. */
    public function beforeWrites(bool $isCarried): void
    {
        if (defined('TRIBE_EVENTS_FILE')) {
            SideEffects::unhookMethods([
                'Tribe__Events__Main::publishAssociatedTypes',
                'Tribe__Events__Main::cleanupPost*',
                'Tribe__Events__Ignored_Events::action_from_trash_to_ignored',
            ]);
        }
    }

    public function afterWrites(array $writes): void
    {
        if (! function_exists('tribe') || ! class_exists('Tribe__Events__Dates__Known_Range')) {
            return;
        }
        $events = array_filter($writes, fn ($write) => $write['type'] === 'tribe_events' && $write['action'] !== 'reserve');
        // The views ask the tables of events and occurrences. A site that has not migrated to them has none.
        foreach (tribe()->getVar('ct1_fully_activated') ? self::idsIn($events, 'post') : [] as $id) {
            tribe(self::TABLES)->update((int) $id);
        }
        if ($events || in_array('tribe_events_calendar_options', self::idsIn($writes, 'option'), true)) {
            // The first and the last date bound the views' paging, and the cached views go by the time of the last save.
            \Tribe__Events__Dates__Known_Range::instance()->rebuild_known_range();
            tribe('cache')->set_last_occurrence('save_post');
        }
        if (in_array('tribe_events_cat', array_column($writes, 'type'), true)) {
            do_action('tec_events_category_colors_saved');
        }
    }
}
