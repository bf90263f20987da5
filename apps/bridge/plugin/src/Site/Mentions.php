<?php

declare(strict_types=1);

namespace Galley\Bridge\Site;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Http\Budget;
use Galley\Bridge\Stores\Posts;

/** Finds the posts and terms whose text contains certain IDs or words. Galley reads them to see which are real references. */
final class Mentions
{
    /** How many IDs one query looks through. */
    private const WINDOW = 2000;

    /** @param array $wanted `postTypes`, `taxonomies`, `ids`, `words`, and `from`, the last post that was looked at. */
    public static function page(array $wanted): array
    {
        global $wpdb;
        $pattern = self::pattern($wanted['ids'], $wanted['words']);
        $types = $wanted['postTypes'];
        $from = (int) $wanted['from'];
        $posts = [];
        $terms = $from === 0 && $wanted['taxonomies'] ? self::terms($wanted['taxonomies'], $wanted['ids'], $pattern) : [];
        $sql = "SELECT ID FROM $wpdb->posts WHERE post_type IN (" . Database::placeholders($types ?: ['']) . ')
            AND ID > %d AND ' . Posts::NOT_TRASHED . ' ORDER BY ID LIMIT ' . self::WINDOW;
        do {
            $window = $types ? array_column(Database::rows($sql, [...$types, $from]), 'ID') : [];
            $posts += Database::inPortions($window, fn ($some) => self::posts($some, $wanted['ids'], $pattern));
            $from = count($window) === self::WINDOW ? (int) end($window) : null;
        } while ($from !== null && ! Budget::isSpent());
        return ['posts' => array_keys($posts), 'terms' => $terms, 'next' => $from];
    }

    /** A regular expression for SQL that matches any of the IDs as a whole number, or any of the words. */
    private static function pattern(array $ids, array $words): string
    {
        $alternatives = preg_grep('/^[\w-]+$/D', $words);
        if ($ids) {
            $anyId = implode('|', array_map('intval', $ids));
            array_unshift($alternatives, "(^|[^0-9])($anyId)([^0-9]|$)");
        }
        return implode('|', $alternatives) ?: '^$';
    }

    /** @return array<int, int> Keyed by post ID. */
    private static function posts(array $among, array $ids, string $pattern): array
    {
        global $wpdb;
        $among = Database::idList($among);
        $ids = Database::idList($ids ?: [-1]);
        return array_flip(array_column([
            ...Database::rows("SELECT ID AS id FROM $wpdb->posts WHERE ID IN ($among)
                AND (post_parent IN ($ids) OR post_content REGEXP %s OR post_excerpt REGEXP %s)", [$pattern, $pattern]),
            ...Database::rows("SELECT post_id AS id FROM $wpdb->postmeta WHERE post_id IN ($among)
                AND meta_key NOT IN ('_edit_last', '_edit_lock') AND meta_value REGEXP %s", [$pattern]),
            ...Database::rows("SELECT r.object_id AS id FROM $wpdb->term_relationships r
                JOIN $wpdb->term_taxonomy x ON x.term_taxonomy_id = r.term_taxonomy_id
                WHERE r.object_id IN ($among) AND x.term_id IN ($ids)"),
        ], 'id'));
    }

    private static function terms(array $taxonomies, array $ids, string $pattern): array
    {
        global $wpdb;
        $rows = Database::rows("SELECT DISTINCT x.term_id FROM $wpdb->term_taxonomy x
            LEFT JOIN $wpdb->termmeta m ON m.term_id = x.term_id
            WHERE x.taxonomy IN (" . Database::placeholders($taxonomies) . ')
            AND (x.parent IN (' . Database::idList($ids ?: [-1]) . ')
            OR x.description REGEXP %s OR m.meta_value REGEXP %s)', [...$taxonomies, $pattern, $pattern]);
        return array_map('intval', array_column($rows, 'term_id'));
    }
}
