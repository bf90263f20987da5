<?php

declare(strict_types=1);

namespace Galley\Bridge\Editors;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Stores\Store;

/** Splits a post into the fields that a save can replace one by one. Galley's writes and editors' saves use the same names. */
final class PostFields
{
    private const BOOKKEEPING = ['ID', 'guid', 'post_modified', 'post_modified_gmt', 'comment_count', 'to_ping', 'pinged'];

    /** A post that is in the trash, or not there yet, has no fields. */
    public static function read(Store $store, string $type, int $id): array
    {
        $rows = $store->read($type, ["$id"])[$id] ?? null;
        if ($rows === null) {
            return [];
        }
        $fields = self::columns(Database::rows("SELECT * FROM {$GLOBALS['wpdb']->posts} WHERE ID = %d", [$id])[0]);
        foreach ($rows['meta'] as [$key, $value]) {
            $fields[self::metaField($key)][] = $value;
        }
        foreach ((array) $rows['terms'] + (array) $rows['labels'] as $taxonomy => $terms) {
            $fields["terms $taxonomy"] = $terms;
        }
        return $fields + ['sticky' => $rows['sticky']];
    }

    private static function columns(object $post): array
    {
        return array_diff_key(get_object_vars($post), array_flip(self::BOOKKEEPING));
    }

    /** A key may hold any bytes, and the name has to survive JSON. */
    private static function metaField(string $key): string
    {
        return 'meta ' . rawurlencode($key);
    }

    /** @return string[] */
    public static function differing(array $before, array $after): array
    {
        $differs = fn ($field) => ($before[$field] ?? null) !== ($after[$field] ?? null);
        return array_values(array_filter(array_keys($before + $after), $differs));
    }

    /** Calls $changed with a post's ID and the names of fields, each time that WordPress has changed some. */
    public static function watch(callable $changed): void
    {
        self::on(['post_updated', 'attachment_updated'], function ($id, $after, $before) use ($changed): void {
            $changed((int) $id, self::differing(self::columns($before), self::columns($after)));
        });
        self::on(['added_post_meta', 'updated_post_meta', 'deleted_post_meta'], function ($metaId, $id, $key) use ($changed): void {
            $changed((int) $id, [self::metaField("$key")]);
        });
        self::on(['added_term_relationship', 'deleted_term_relationships'], function ($id, $terms, $taxonomy) use ($changed): void {
            $changed((int) $id, ["terms $taxonomy"]);
        });
        self::on(['post_stuck', 'post_unstuck'], fn ($id) => $changed((int) $id, ['sticky']));
    }

    private static function on(array $actions, callable $callback): void
    {
        foreach ($actions as $action) {
            add_action($action, $callback, 0, 3);
        }
    }
}
