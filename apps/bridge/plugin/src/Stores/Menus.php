<?php

declare(strict_types=1);

namespace Galley\Bridge\Stores;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Database\PostRow;
use Galley\Bridge\Http\Refusal;

/** A menu with its entries. An entry's ID means nothing on another site, so the entries are sent as an ordered list. */
final class Menus extends Terms
{
    private const OBJECT = '_menu_item_object_id';
    private const PARENT = '_menu_item_menu_item_parent';

    public function fingerprints(string $type, array $ids): array
    {
        return array_map(fn ($menu) => md5(serialize($menu)), $this->read($type, $ids));
    }

    public function read(string $type, array $ids): array
    {
        $menus = parent::read($type, $ids);
        foreach (array_keys($menus) as $id) {
            $menus[$id]['autoAdd'] = in_array($id, self::menusThatAddPages(), true);
            $menus[$id]['entries'] = array_values($this->entries($id));
        }
        return $menus;
    }

    private static function menusThatAddPages(): array
    {
        return array_map('intval', ((array) get_option('nav_menu_options'))['auto_add'] ?? []);
    }

    /** @return array<int, array> By post ID, in order. */
    private function entries(int $menu): array
    {
        global $wpdb;
        $rows = Database::rows("SELECT p.ID, p.post_title, p.post_content, p.post_excerpt, p.post_status
            FROM $wpdb->posts p
            JOIN $wpdb->term_relationships r ON r.object_id = p.ID
            JOIN $wpdb->term_taxonomy x ON x.term_taxonomy_id = r.term_taxonomy_id
            WHERE x.term_id = $menu AND x.taxonomy = 'nav_menu' AND p.post_type = 'nav_menu_item' AND " . Posts::NOT_TRASHED . '
            ORDER BY p.menu_order, p.ID');
        $positions = array_flip(array_column($rows, 'ID'));
        $meta = $this->meta->read('post', array_keys($positions));
        $entries = [];
        foreach ($rows as $row) {
            $values = array_column($meta[$row->ID]['meta'], 1, 0);
            $parent = (int) ($values[self::PARENT] ?? 0);
            $others = array_filter($meta[$row->ID]['meta'], fn ($pair) => ! in_array($pair[0], [self::OBJECT, self::PARENT]));
            $entries[$row->ID] = [
                'parent' => $parent ? ($positions[$parent] ?? -1) : null,
                'objectId' => ($values['_menu_item_type'] ?? '') === 'custom' ? 0 : max(0, (int) ($values[self::OBJECT] ?? 0)),
                'title' => $row->post_title,
                'content' => $row->post_content,
                'excerpt' => $row->post_excerpt,
                'status' => $row->post_status,
                'meta' => array_values($others),
            ];
        }
        return $entries;
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        $menu = (int) parent::put($type, $id, $rows);
        $current = $this->entries($menu);
        $ids = [];
        foreach (self::reusableIds($current, $rows['entries']) as $position => $reused) {
            $entry = $rows['entries'][$position];
            $ids[$position] = PostRow::save($reused, [
                'post_type' => 'nav_menu_item',
                'post_title' => $entry['title'],
                'post_content' => $entry['content'],
                'post_excerpt' => $entry['excerpt'],
                'post_status' => $entry['status'],
                'menu_order' => $position + 1,
            ]);
            if (! $reused) {
                Refusal::onError(wp_set_object_terms($ids[$position], [$menu], 'nav_menu'));
            }
        }
        foreach ($rows['entries'] as $position => $entry) {
            $isCustom = in_array(['_menu_item_type', 'custom'], $entry['meta'], true);
            $this->meta->replace('post', $ids[$position], array_merge($entry['meta'], [
                [self::OBJECT, (string) ($isCustom ? $ids[$position] : $entry['objectId'])],
                [self::PARENT, (string) ($ids[$entry['parent'] ?? -1] ?? 0)],
            ]));
        }
        foreach (array_diff(array_keys($current), $ids) as $gone) {
            wp_delete_post($gone, true);
        }
        if ($rows['autoAdd'] !== in_array($menu, self::menusThatAddPages(), true)) {
            $menus = array_merge(array_diff(self::menusThatAddPages(), [$menu]), $rows['autoAdd'] ? [$menu] : []);
            update_option('nav_menu_options', ['auto_add' => $menus] + (array) get_option('nav_menu_options', []));
        }
        do_action('wp_update_nav_menu', $menu, []);
        return (string) $menu;
    }

    /** @return array<?int> For each wanted entry, a current one with the same target, since themes style them by ID. */
    private static function reusableIds(array $current, array $wanted): array
    {
        $target = function (array $entry): string {
            $meta = array_column($entry['meta'], 1, 0) + ['_menu_item_object' => '', '_menu_item_url' => ''];
            return "{$meta['_menu_item_object']} {$entry['objectId']} {$meta['_menu_item_url']}";
        };
        $free = [];
        foreach ($current as $id => $entry) {
            $free[$target($entry)][] = $id;
        }
        $ids = [];
        foreach ($wanted as $entry) {
            $ids[] = empty($free[$target($entry)]) ? null : array_shift($free[$target($entry)]);
        }
        return $ids;
    }
}
