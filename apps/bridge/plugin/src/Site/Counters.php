<?php

declare(strict_types=1);

namespace Galley\Bridge\Site;

/** Learns which meta keys visits write, such as a count of views. Galley then leaves those to each site. */
final class Counters
{
    private const OPTION = 'galley_counted_meta';
    private const MOST = 50;
    private const TELLING = '/(^|[^a-z])(((page|post)?view|visit|hit|like|vote|click|download)(s|ed|s?count)?|cached?)([^a-z]|$)/i';
    private const OF_WORDPRESS = '/^(_wp_|_edit_|_menu_item_|_oembed_|_galley_|_thumbnail_id$|_pingme$|_encloseme$)/';

    public static function watch(): void
    {
        foreach (['post', 'term'] as $owner) {
            $changed = static function ($id, $key, $value) use ($owner): void {
                self::isVisit($owner, (int) $id) && self::weigh("$key", get_metadata_raw($owner, (int) $id, "$key", true), $value);
            };
            add_action("add_{$owner}_meta", $changed, 10, 3);
            add_action("update_{$owner}_meta", static fn ($metaId, ...$rest) => $changed(...$rest), 10, 4);
        }
    }

    /** @return string[] */
    public static function keys(): array
    {
        $keys = apply_filters('galley_counted_meta', (array) get_option(self::OPTION, []));
        return array_values(array_filter((array) $keys, 'is_string'));
    }

    /** A page that is being looked at, or a script's request for somebody who could not edit it. */
    private static function isVisit(string $owner, int $id): bool
    {
        $method = $_SERVER['REQUEST_METHOD'] ?? '';
        if (PHP_SAPI === 'cli' || $method === '' || wp_doing_cron() || defined('WP_IMPORTING') || ! did_action('init')) {
            return false;
        }
        $isQueue = str_contains((string) json_encode($_REQUEST['action'] ?? ''), 'queue_runner');
        return (did_action('wp') && $method === 'GET' && ! is_admin()) || (! $isQueue && ! current_user_can("edit_$owner", $id));
    }

    /**
     * A visit may also set something that editors own, so only what looks counted, stamped or cached is learnt.
     *
     * @param mixed $before
     * @param mixed $after
     */
    private static function weigh(string $key, $before, $after): void
    {
        $known = (array) get_option(self::OPTION, []);
        $isPlain = preg_match('/^[\w.:-]{1,100}$/D', $key) && ! preg_match(self::OF_WORDPRESS, $key);
        if (! $isPlain || in_array($key, $known, true) || count($known) >= self::MOST) {
            return;
        }
        $isLook = ($_SERVER['REQUEST_METHOD'] ?? '') === 'GET';
        $isCounted = is_numeric($after) && (is_numeric($before) ? $after - $before == 1 : $isLook && $after == 1);
        $time = is_string($after) && preg_match('/^\d{4}-\d\d-\d\d[ T]\d\d:/', $after) ? strtotime($after) : $after;
        $isStamped = $isLook && is_numeric($time) && min(abs($time - time()), abs($time - current_time('timestamp'))) < 60;
        if ($isCounted || $isStamped || preg_match(self::TELLING, $key)) {
            update_option(self::OPTION, [...$known, $key], true);
        }
    }
}
