<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Http\Budget;

/** Yoast's rows of what to print for each post, term and archive. */
final class YoastIndexables
{
    public const WATCHERS = [
        'term' => 'Yoast\WP\SEO\Integrations\Watchers\Indexable_Term_Watcher',
        'post' => 'Yoast\WP\SEO\Integrations\Watchers\Indexable_Post_Watcher',
    ];

    /** @param string $kind `post` or `term`. */
    public static function renew(string $kind, array $ids): void
    {
        if (! $ids || ! function_exists('YoastSEO')) {
            return;
        }
        self::outdate("object_type = '$kind' AND object_id IN (" . Database::idList($ids) . ')');
        foreach ($ids as $id) {
            try {
                YoastSEO()->classes->get(self::WATCHERS[$kind])->build_indexable((int) $id);
            } catch (\Throwable $error) {
                // The write itself is sound, and the row stays outdated.
                continue;
            }
            if (Budget::isSpent()) {
                return;
            }
        }
    }

    /** A row holds the address and the size of its social images. */
    public static function outdateUsersOf(array $images): void
    {
        if ($images) {
            $list = Database::idList($images);
            self::outdate("open_graph_image_id IN ($list) OR twitter_image_id IN ($list)");
        }
    }

    /** The home page, the archives and the search page are made of settings alone. */
    public static function outdateArchives(): void
    {
        self::outdate("object_type IN ('home-page', 'post-type-archive', 'date-archive', 'system-page')");
    }

    /** Yoast builds a row of an old version again when it next reads it. */
    private static function outdate(string $condition): void
    {
        Database::run("UPDATE {$GLOBALS['wpdb']->prefix}yoast_indexable SET version = 0 WHERE $condition");
    }
}
