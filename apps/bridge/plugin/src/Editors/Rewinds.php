<?php

declare(strict_types=1);

namespace Galley\Bridge\Editors;

use Galley\Bridge\Database\Database;

/**
 * A rewind is a post's index row, saved before Galley writes to a post that somebody has open. If that person then saves
 * the old copy, the row is restored. The save thus counts as an edit of the old version, and the next commit merges it
 * with what Galley wrote.
 */
final class Rewinds
{
    /** A restored row's fingerprint is this and the rewind's ID. It matches no post, so the client reads the post again. */
    private const MARK = 'rewound ';
    /** The state for a post that had no index row, and so has no commit to merge from. */
    private const NO_BASE = '{"commit":""}';
    private const LONGEST_APPLY = 10 * MINUTE_IN_SECONDS;

    private static function table(string $name = 'rewinds'): string
    {
        return $GLOBALS['wpdb']->prefix . "galley_$name";
    }

    public static function install(): void
    {
        Database::run('CREATE TABLE IF NOT EXISTS ' . self::table() . ' (
            id bigint NOT NULL AUTO_INCREMENT,
            post_id bigint NOT NULL,
            kept_at bigint NOT NULL,
            used_at bigint NOT NULL,
            displaced varchar(32) NOT NULL,
            item_key text NOT NULL,
            state longtext NOT NULL,
            base longtext NOT NULL,
            PRIMARY KEY (id),
            KEY post_id (post_id)
        )');
    }

    public static function expire(int $before): void
    {
        Database::run('DELETE FROM ' . self::table() . ' WHERE kept_at < %d', [$before]);
    }

    public static function clear(): void
    {
        if (Database::hasTable('galley_rewinds')) {
            self::expire(PHP_INT_MAX);
        }
    }

    /** Prefers the row with this key. The key may have changed, and a post may have a second row from another history. */
    private static function indexRow(int $post, string $key, string $columns): ?object
    {
        $sql = "SELECT $columns FROM " . self::table('index') . " WHERE kind = 'post' AND object_id = %s";
        return Database::rows("$sql ORDER BY key_hash = %s DESC LIMIT 1", ["$post", md5($key)])[0] ?? null;
    }

    /** Saves the post's current index row, and returns the rewind's ID. */
    public static function save(int $post, string $key): int
    {
        $row = self::indexRow($post, $key, 'state, base');
        Database::run('UPDATE ' . self::table() . ' SET used_at = 0 WHERE post_id = %d', [$post]);
        $columns = 'post_id, kept_at, used_at, displaced, item_key, state, base';
        Database::run(
            'INSERT INTO ' . self::table() . " ($columns) VALUES (%d, %d, 0, '', %s, %s, %s)",
            [$post, time(), $key, $row->state ?? self::NO_BASE, $row->base ?? '']
        );
        return (int) $GLOBALS['wpdb']->insert_id;
    }

    /** @return array<int, int> Post IDs by rewind. */
    public static function postIds(array $ids): array
    {
        $rows = Database::rows('SELECT id, post_id FROM ' . self::table() . ' WHERE id IN (' . Database::idList($ids) . ')');
        return array_map('intval', array_column($rows, 'post_id', 'id'));
    }

    /** If an earlier rewind is already restored, it stays, since the save that caused it has not been merged yet. */
    public static function restore(int $post, int $id): void
    {
        $kept = Database::rows('SELECT item_key, state, base FROM ' . self::table() . ' WHERE id = %d', [$id])[0] ?? null;
        $row = self::indexRow($post, $kept->item_key ?? '', 'key_hash, fingerprint');
        $isRewound = $row && str_starts_with($row->fingerprint, self::MARK);
        if (! $row || ($isRewound && (int) substr($row->fingerprint, strlen(self::MARK)) <= $id)) {
            return;
        }
        Database::run(
            'UPDATE ' . self::table('index') . ' SET fingerprint = %s, state = %s, base = %s WHERE key_hash = %s',
            [self::MARK . $id, $kept->state ?? self::NO_BASE, $kept->base ?? '', $row->key_hash]
        );
        $sql = 'UPDATE ' . self::table() . ' SET used_at = %d, displaced = %s WHERE id = %d';
        Database::run($sql, [time(), $row->fingerprint, $id]);
    }

    /** An apply records its index rows a moment after it writes, which would undo a rewind restored in between. */
    public static function reapplyOverwritten(): void
    {
        $sql = 'SELECT id, post_id, item_key, displaced FROM ' . self::table() . ' WHERE used_at > %d ORDER BY id DESC';
        foreach (Database::rows($sql, [time() - self::LONGEST_APPLY]) as $used) {
            $row = self::indexRow((int) $used->post_id, $used->item_key, 'fingerprint');
            if ($row && $row->fingerprint === $used->displaced) {
                self::restore((int) $used->post_id, (int) $used->id);
            }
        }
    }
}
