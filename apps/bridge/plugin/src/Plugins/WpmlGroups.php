<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Profiles\TranslationGroups;

/** A group is the rows that share a `trid`. The original has no source language. */
final class WpmlGroups extends TranslationGroups
{
    protected function names(array $collection): array
    {
        return array_column(Database::rows('SELECT trid FROM ' . WpmlOverlay::table() . ' GROUP BY trid HAVING COUNT(*) > 1'), 'trid');
    }

    public function lock(string $type, string $id): void
    {
        Database::lock(WpmlOverlay::table(), 'trid', (int) $id);
    }

    protected function groups(array $ids): array
    {
        global $wpdb;
        $rows = Database::rows('SELECT i.*, x.term_id FROM ' . WpmlOverlay::table() . " i
            LEFT JOIN $wpdb->term_taxonomy x ON x.term_taxonomy_id = i.element_id
            WHERE i.trid IN (" . Database::idList($ids) . ')');
        $groups = [];
        foreach ($rows as $row) {
            $of = ['post' => 'post', 'tax_' => 'term'][substr($row->element_type, 0, 4)] ?? null;
            if ($of) {
                $groups[$row->trid]['of'] = $of;
                $groups[$row->trid]['members'][$row->language_code] = (int) ($of === 'term' ? $row->term_id : $row->element_id);
                if (! $row->source_language_code) {
                    $groups[$row->trid]['original'] = $row->language_code;
                }
            }
        }
        return $groups;
    }

    protected function link(?int $id, array $group): int
    {
        global $wpdb;
        if ($id !== null) {
            $this->remove('wpml', (string) $id);
        }
        $id ??= WpmlOverlay::newGroup();
        $original = $group['original'] ?? array_key_first($group['members']);
        foreach ($group['members'] as $language => $member) {
            $element = WpmlOverlay::element($group['of'], $member);
            $row = ['trid' => $id, 'language_code' => $language, 'source_language_code' => $language === $original ? null : $original];
            $updated = $wpdb->update(WpmlOverlay::table(), $row, $element);
            Database::check(($updated === 0 ? $wpdb->insert(WpmlOverlay::table(), $row + $element) : $updated) !== false);
        }
        return $id;
    }

    /** Each member becomes an original, in a group of its own. */
    public function remove(string $type, string $id): void
    {
        global $wpdb;
        foreach (Database::rows('SELECT translation_id FROM ' . WpmlOverlay::table() . ' WHERE trid = %d', [(int) $id]) as $row) {
            $alone = ['trid' => WpmlOverlay::newGroup(), 'source_language_code' => null];
            Database::check($wpdb->update(WpmlOverlay::table(), $alone, (array) $row) !== false);
        }
    }
}
