<?php

declare(strict_types=1);

/**
 * Makes a classic menu and returns its term ID. An item has one of `post` (an ID), `term` (an ID), `archive` (a post
 * type) and `url`. It may have `children`, and any `menu-item-*` field of wp_update_nav_menu_item() without that
 * prefix: `title`, `target`, `classes`, `description`, `attr-title`, `xfn`.
 */
function make_menu(string $name, array $tree): int
{
    $menu = (int) or_throw(wp_create_nav_menu(wp_slash($name)));
    add_menu_items($menu, $tree, 0, 0);
    return $menu;
}

/** Returns the last position that it used. */
function add_menu_items(int $menu, array $items, int $parent, int $position): int
{
    foreach ($items as $item) {
        $fields = array_diff_key($item, array_flip(['post', 'term', 'archive', 'children']))
            + menu_item_target($item)
            + ['status' => 'publish', 'parent-id' => $parent, 'position' => ++$position]
            + ['post-date' => FIXED_POST_DATE];
        $names = array_map(fn (string $name): string => "menu-item-$name", array_keys($fields));
        $id = or_throw(wp_update_nav_menu_item($menu, 0, wp_slash(array_combine($names, $fields))));
        $position = add_menu_items($menu, $item['children'] ?? [], $id, $position);
    }
    return $position;
}

function menu_item_target(array $item): array
{
    if (isset($item['post'])) {
        return ['type' => 'post_type', 'object' => get_post_type($item['post']), 'object-id' => $item['post']];
    }
    if (isset($item['term'])) {
        return ['type' => 'taxonomy', 'object' => get_term($item['term'])->taxonomy, 'object-id' => $item['term']];
    }
    if (isset($item['archive'])) {
        return ['type' => 'post_type_archive', 'object' => $item['archive']];
    }
    return ['type' => 'custom'];
}
