<?php

declare(strict_types=1);

namespace Galley\Bridge\Editors;

use Galley\Bridge\Database\Database;

/**
 * Index rows as they were before Galley wrote to a post that somebody had open. With one put back, a save from the old
 * copy counts as an edit of the old version, and so a commit merges it with what was written.
 */
final class Rewinds
{
    /** Stands in a rewound row's fingerprint, before the rewind's ID. No object has it, so the client reads the post. */
    private const MARK = 'rewound ';
    /** The state of a row that is a base on no branch. */
    private const NO_BASE = '{"commit":""}';
    private const LONGEST_RUN = 10 * MINUTE_IN_SECONDS;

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
        Database::hasTable('galley_rewinds') && self::expire(PHP_INT_MAX);
    }

    /** The item may have got another key since, and a post may also have a row from another history. */
    private static function indexRow(int $post, string $key, string $columns): ?object
    {
        $sql = "SELECT $columns FROM " . self::table('index') . " WHERE kind = 'post' AND object_id = %s";
        return Database::rows("$sql ORDER BY key_hash = %s DESC LIMIT 1", ["$post", md5($key)])[0] ?? null;
    }

    /** Keeps the post's present index row, and returns the rewind's ID. */
    public static function keep(int $post, string $key): int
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
    public static function posts(array $ids): array
    {
        $rows = Database::rows('SELECT id, post_id FROM ' . self::table() . ' WHERE id IN (' . Database::idList($ids) . ')');
        return array_map('intval', array_column($rows, 'post_id', 'id'));
    }

    /** A row that is further back already stays there, since the save that put it there is not merged yet. */
    public static function rewind(int $post, int $id): void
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

    /** An apply records its rows a moment after it writes. A save may come in between, and its rewind has to last. */
    public static function repeatOverwritten(): void
    {
        $sql = 'SELECT id, post_id, item_key, displaced FROM ' . self::table() . ' WHERE used_at > %d ORDER BY id DESC';
        foreach (Database::rows($sql, [time() - self::LONGEST_RUN]) as $used) {
            $row = self::indexRow((int) $used->post_id, $used->item_key, 'fingerprint');
            if ($row && $row->fingerprint === $used->displaced) {
                self::rewind((int) $used->post_id, (int) $used->id);
            }
        }
    }
}
