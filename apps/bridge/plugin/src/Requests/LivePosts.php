<?php

declare(strict_types=1);

namespace Galley\Bridge\Requests;

use Galley\Bridge\Database\Database;

/**
 * The table of what the live site has of this site's posts, which Galley fills. A row has these columns:
 *
 * - `fingerprint`: the one that the post has here when it is as the live site got it. Empty if that is not known.
 * - `live_id`: the post's ID on the live site, or 0 if it is not there.
 * - `remark`: `edited` if somebody has edited it there since, `ignored` if Galley leaves it alone, or else empty.
 *
 * A save changes the post's fingerprint, so the post counts as changed at once, with nothing written here.
 */
final class LivePosts
{
    private const PAGE = 12000;

    public static function table(): string
    {
        return $GLOBALS['wpdb']->prefix . 'galley_live_posts';
    }

    public static function install(): void
    {
        if (Database::hasTable('galley_live_posts')) {
            return;
        }
        Database::run('CREATE TABLE IF NOT EXISTS ' . self::table() . ' (
            post_id bigint NOT NULL,
            owner varchar(36) NOT NULL,
            fingerprint varchar(32) NOT NULL,
            live_id bigint NOT NULL,
            remark varchar(20) NOT NULL,
            PRIMARY KEY (post_id)
        )');
    }

    /** @return object[] */
    private static function where(Destination $destination, string $condition): array
    {
        $sql = 'SELECT post_id, fingerprint, live_id, remark FROM ' . self::table() . " WHERE owner = %s AND $condition";
        return Database::rows($sql, [$destination->owner]);
    }

    /** @return array<int, object> By post ID. */
    public static function of(Destination $destination, array $ids): array
    {
        $find = fn ($some) => array_column(self::where($destination, 'post_id IN (' . Database::idList($some) . ')'), null, 'post_id');
        return Database::inPortions($ids, $find);
    }

    public static function page(Destination $destination, int $after): array
    {
        $rows = self::where($destination, "post_id > $after ORDER BY post_id LIMIT " . self::PAGE);
        return [
            'rows' => array_map(fn ($row) => [(int) $row->post_id, $row->fingerprint, (int) $row->live_id, $row->remark], $rows),
            'next' => count($rows) === self::PAGE ? (int) end($rows)->post_id : null,
        ];
    }

    /** @param array $rows Each as page() gives it. */
    public static function record(Destination $destination, array $rows, array $drop): void
    {
        foreach (array_chunk($drop, 500) as $ids) {
            Database::run('DELETE FROM ' . self::table() . ' WHERE post_id IN (' . Database::idList($ids) . ')');
        }
        foreach (array_chunk($rows, 200) as $some) {
            $tuples = implode(',', array_fill(0, count($some), '(%s, %d, %s, %d, %s)'));
            $values = array_merge(...array_map(fn ($row) => [$destination->owner, ...$row], $some));
            Database::run('REPLACE INTO ' . self::table() . " (owner, post_id, fingerprint, live_id, remark) VALUES $tuples", $values);
        }
    }

    /** A post in the trash is as the live site has it when the live site lacks it. */
    public static function matches(?object $row, string $fingerprint): bool
    {
        return $fingerprint === '' ? empty($row->live_id) : $fingerprint === ($row->fingerprint ?? null);
    }
}
