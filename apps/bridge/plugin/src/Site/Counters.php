<?php

declare(strict_types=1);

namespace Galley\Bridge\Site;

/** Learns which meta keys visits write, such as a count of views. Galley then leaves those to each site. */
final class Counters
{
    private const OPTION = 'galley_counted_meta';
    private const MAX_KEYS = 50;
    private const COUNTER_NAME =
        '/(^|[^a-z])(((page|post)?view|visit|hit|like|vote|click|download)(s|ed|s?count)?|cached?)([^a-z]|$)/i';
    private const CORE_KEY = '/^(_wp_|_edit_|_menu_item_|_oembed_|_galley_|_thumbnail_id$|_pingme$|_encloseme$)/';

    public static function watch(): void
    {
        foreach (['post', 'term'] as $owner) {
            $changed = static function ($id, $key, $value) use ($owner): void {
                if (self::isVisit($owner, (int) $id)) {
                    self::learn("$key", get_metadata_raw($owner, (int) $id, "$key", true), $value);
                }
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

    /** Whether this request is a page view, or comes from somebody who may not edit the post or term. */
    private static function isVisit(string $owner, int $id): bool
    {
        $method = $_SERVER['REQUEST_METHOD'] ?? '';
        if (PHP_SAPI === 'cli' || $method === '' || wp_doing_cron() || defined('WP_IMPORTING') || ! did_action('init')) {
            return false;
        }
        if (did_action('wp') && $method === 'GET' && ! is_admin()) {
            return true;
        }
        $isBackgroundJob = str_contains((string) json_encode($_REQUEST['action'] ?? ''), 'queue_runner');
        return ! $isBackgroundJob && ! current_user_can("edit_$owner", $id);
    }

    /**
     * A visit may also set something that editors own, so this learns only what looks like a count, a time or a cache.
     *
     * @param mixed $before
     * @param mixed $after
     */
    private static function learn(string $key, $before, $after): void
    {
        $known = (array) get_option(self::OPTION, []);
        $isLearnable = preg_match('/^[\w.:-]{1,100}$/D', $key) && ! preg_match(self::CORE_KEY, $key);
        if (! $isLearnable || in_array($key, $known, true) || count($known) >= self::MAX_KEYS) {
            return;
        }
        $isGet = ($_SERVER['REQUEST_METHOD'] ?? '') === 'GET';
        $isIncrement = is_numeric($before) && is_numeric($after) && $after - $before == 1;
        $isFirstCount = $isGet && ! is_numeric($before) && is_numeric($after) && $after == 1;
        $isTimeOfVisit = $isGet && self::isNow($after);
        if ($isIncrement || $isFirstCount || $isTimeOfVisit || preg_match(self::COUNTER_NAME, $key)) {
            update_option(self::OPTION, [...$known, $key], true);
        }
    }

    /** @param mixed $value Perhaps a timestamp or a date, in UTC or in the site's time zone. */
    private static function isNow($value): bool
    {
        $isDate = is_string($value) && preg_match('/^\d{4}-\d\d-\d\d[ T]\d\d:/', $value);
        $time = $isDate ? strtotime($value) : $value;
        return is_numeric($time) && min(abs($time - time()), abs($time - current_time('timestamp'))) < MINUTE_IN_SECONDS;
    }
}
