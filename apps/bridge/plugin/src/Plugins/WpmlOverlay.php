<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Profiles\Overlay;

/** WPML has a row in icl_translations for each post and term. A term goes by its term_taxonomy_id there. */
final class WpmlOverlay implements Overlay
{
    public static function table(): string
    {
        return $GLOBALS['wpdb']->prefix . 'icl_translations';
    }

    public static function newGroup(): int
    {
        return (int) Database::rows('SELECT MAX(trid) AS last FROM ' . self::table())[0]->last + 1;
    }

    /** @return array The columns that pick an object's row. */
    public static function element(string $owner, int $id): array
    {
        $term = $owner === 'term' ? get_term($id) : null;
        return $term instanceof \WP_Term
            ? ['element_type' => "tax_$term->taxonomy", 'element_id' => $term->term_taxonomy_id]
            : ['element_type' => 'post_' . get_post_type($id), 'element_id' => $id];
    }

    public function field(): string
    {
        return 'language';
    }

    public function values(string $owner, string $type, array $ids): array
    {
        global $wpdb;
        [$id, $join] = $owner === 'term'
            ? ['x.term_id', "JOIN $wpdb->term_taxonomy x ON x.term_taxonomy_id = i.element_id"]
            : ['i.element_id', ''];
        $sql = "SELECT $id AS id, i.language_code FROM " . self::table() . " i $join WHERE i.element_type = %s AND $id IN (";
        $rows = Database::rows($sql . Database::idList($ids) . ')', [($owner === 'term' ? 'tax_' : 'post_') . $type]);
        return array_column($rows, 'language_code', 'id');
    }

    public function check(string $owner, $value): void
    {
    }

    public function set(string $owner, string $type, int $id, $value): void
    {
        global $wpdb;
        $element = self::element($owner, $id);
        if ($value === null) {
            $done = $wpdb->delete(self::table(), $element);
        } elseif ($this->values($owner, $type, [$id])) {
            $done = $wpdb->update(self::table(), ['language_code' => $value], $element);
        } else {
            $done = $wpdb->insert(self::table(), $element + ['language_code' => $value, 'trid' => self::newGroup()]);
        }
        Database::check($done !== false);
    }
}
