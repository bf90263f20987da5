<?php

declare(strict_types=1);

namespace Galley\Bridge\Database;

use Galley\Bridge\Http\Refusal;

/**
 * The terms of posts. Terms that WordPress creates on demand, such as a post format, are sent by name or slug as
 * `labels`. All others are sent by ID as `terms`.
 */
final class PostTerms
{
    private const LABELS = ['wp_theme' => 'name', 'wp_template_part_area' => 'slug', 'post_format' => 'slug'];

    public static function digests(array $ids): array
    {
        global $wpdb;
        $from = "$wpdb->term_relationships WHERE object_id IN (" . Database::idList($ids) . ')';
        return Database::digests('object_id', 'term_taxonomy_id', $from);
    }

    /** For each ID, `terms` and `labels`. */
    public static function read(array $ids): array
    {
        global $wpdb;
        $found = array_fill_keys($ids, ['terms' => [], 'labels' => []]);
        // LEFT fixes the order of the join. With stale statistics, the database would start from all terms.
        $rows = Database::rows("SELECT r.object_id, x.taxonomy, t.term_id, t.name, t.slug
            FROM $wpdb->term_relationships r
            LEFT JOIN $wpdb->term_taxonomy x ON x.term_taxonomy_id = r.term_taxonomy_id
            LEFT JOIN $wpdb->terms t ON t.term_id = x.term_id
            WHERE r.object_id IN (" . Database::idList($ids) . ')');
        foreach ($rows as $row) {
            if ($row->term_id === null || $row->taxonomy === 'link_category') {
                continue;
            }
            if (isset(self::LABELS[$row->taxonomy])) {
                $found[$row->object_id]['labels'][$row->taxonomy] = $row->{self::LABELS[$row->taxonomy]};
            } else {
                $found[$row->object_id]['terms'][$row->taxonomy][] = (int) $row->term_id;
            }
        }
        return $found;
    }

    public static function replace(int $id, array $terms, array $labels): void
    {
        $present = self::read([$id])[$id];
        foreach ($terms as $taxonomy => $wanted) {
            $current = $present['terms'][$taxonomy] ?? [];
            if (array_diff($wanted, $current) || array_diff($current, $wanted)) {
                Refusal::onError(wp_set_object_terms($id, array_map('intval', $wanted), (string) $taxonomy));
            }
        }
        foreach (array_keys(self::LABELS) as $taxonomy) {
            if (($labels[$taxonomy] ?? null) !== ($present['labels'][$taxonomy] ?? null)) {
                Refusal::onError(wp_set_object_terms($id, (array) ($labels[$taxonomy] ?? []), $taxonomy));
            }
        }
    }
}
