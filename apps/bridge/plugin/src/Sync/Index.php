<?php

declare(strict_types=1);

namespace Galley\Bridge\Sync;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Editors\Rewinds;
use Galley\Bridge\Http\Budget;
use Galley\Bridge\Stores\Comments;
use Galley\Bridge\Stores\Posts;

/**
 * The site's index: for each item in Git, the ID and the fingerprint of its object on this site. Only the client reads
 * `state` and `base`. All text arrives as ASCII, so the table's character set does not matter.
 */
final class Index
{
    private const PAGE = 12000;

    private static function table(): string
    {
        return $GLOBALS['wpdb']->prefix . 'galley_index';
    }

    public static function install(): void
    {
        if (Database::hasTable('galley_index')) {
            return;
        }
        Database::run('CREATE TABLE IF NOT EXISTS ' . self::table() . ' (
            key_hash char(32) NOT NULL,
            item_key text NOT NULL,
            kind varchar(20) NOT NULL,
            object_id varchar(191) NOT NULL,
            fingerprint varchar(32) NOT NULL,
            state longtext NOT NULL,
            base longtext NOT NULL,
            PRIMARY KEY (key_hash),
            KEY object_id (object_id(20))
        )');
    }

    public static function page(string $from): array
    {
        $rows = Database::rows(
            'SELECT key_hash, item_key, object_id, fingerprint, state FROM ' . self::table()
                . ' WHERE key_hash > %s ORDER BY key_hash LIMIT ' . self::PAGE,
            [$from]
        );
        return [
            'rows' => array_map(fn ($row) => [$row->item_key, $row->object_id, $row->fingerprint, $row->state], $rows),
            'next' => count($rows) === self::PAGE ? end($rows)->key_hash : null,
        ];
    }

    /** @return array<string, object> By key. */
    public static function find(array $keys): array
    {
        $sql = 'SELECT item_key, object_id, fingerprint, state FROM ' . self::table() . ' WHERE key_hash IN (';
        return array_column(Database::rows($sql . Database::placeholders($keys) . ')', array_map('md5', $keys)), null, 'item_key');
    }

    /** @return string[] In the order of $keys, for as many as fit in a reply. */
    public static function bases(array $keys): array
    {
        $sql = 'SELECT base FROM ' . self::table() . ' WHERE key_hash = %s';
        $bases = [];
        $bytes = 0;
        foreach ($keys as $key) {
            $base = Database::rows($sql, [md5($key)])[0]->base ?? '';
            $bases[] = $base;
            $bytes += strlen($base);
            if ($bytes >= Budget::REPLY_BYTES) {
                break;
            }
        }
        return $bases;
    }

    /** A row with no `base` keeps the one that it has. */
    public static function record(array $rows, array $drop): array
    {
        return Database::transaction(function () use ($rows, $drop): array {
            foreach (array_chunk(array_map('md5', $drop), 500) as $hashes) {
                $list = Database::placeholders($hashes);
                Database::run('DELETE FROM ' . self::table() . " WHERE key_hash IN ($list)", $hashes);
            }
            $rows = array_map(fn ($row) => $row + ['base' => $row['base'] ?? self::bases([$row['key']])[0]], $rows);
            foreach (array_chunk($rows, 200) as $portion) {
                self::put($portion);
            }
            return ['recorded' => count($rows)];
        });
    }

    public static function put(array $rows): void
    {
        $values = [];
        foreach ($rows as $row) {
            $values[] = [
                md5($row['key']), $row['key'], $row['kind'], $row['id'], $row['fingerprint'], $row['state'], $row['base'],
            ];
        }
        $tuples = implode(',', array_map(fn ($row) => '(' . Database::placeholders($row) . ')', $values));
        $columns = 'key_hash, item_key, kind, object_id, fingerprint, state, base';
        Database::run('REPLACE INTO ' . self::table() . " ($columns) VALUES $tuples", array_merge(...$values));
    }

    /** @return array<string, object> By object ID. */
    public static function ofObjects(string $kind, array $ids): array
    {
        $sql = 'SELECT item_key, object_id, fingerprint FROM ' . self::table() . ' WHERE kind = %s AND object_id IN (';
        $rows = $ids ? Database::rows($sql . Database::placeholders($ids) . ')', [$kind, ...$ids]) : [];
        return array_column($rows, null, 'object_id');
    }

    /** @return string[] The keys of the posts, terms and comments that were there at the last commit or apply, and are gone. */
    public static function keysOfDeleted(): array
    {
        global $wpdb;
        $lookups = [
            "'post'" => "$wpdb->posts WHERE ID = object_id + 0 AND " . Posts::NOT_TRASHED,
            "'term', 'menu'" => "$wpdb->terms WHERE term_id = object_id + 0",
            "'comment'" => "$wpdb->comments WHERE comment_ID = object_id + 0 AND " . Comments::NOT_TRASHED,
        ];
        $conditions = [];
        foreach ($lookups as $kinds => $lookup) {
            $conditions[] = "kind IN ($kinds) AND NOT EXISTS (SELECT 1 FROM $lookup)";
        }
        $sql = 'SELECT item_key FROM ' . self::table() . " WHERE fingerprint <> '' AND (" . implode(' OR ', $conditions) . ')';
        return array_column(Database::rows($sql), 'item_key');
    }

    /** Stores the token of the site that this index belongs to, in a row with an empty key, which page() never returns. */
    public static function setOwner(string $token): void
    {
        Database::run('REPLACE INTO ' . self::table() . " (key_hash, item_key, kind, object_id, fingerprint, state, base)
            VALUES ('', '', 'site', '', '', %s, '')", [$token]);
    }

    /** Empties an index that has another site's token, since its IDs name other objects here. True if it did. */
    public static function clearUnlessOwnedBy(?string $token): bool
    {
        $owner = Database::rows('SELECT state FROM ' . self::table() . " WHERE key_hash = ''")[0]->state ?? null;
        if ($owner !== $token) {
            Database::run('DELETE FROM ' . self::table());
            Rewinds::clear();
            if ($token !== null) {
                self::setOwner($token);
            }
        }
        return $owner !== $token;
    }

    /** A database may give a deleted object's ID to a new one, which must not inherit the key. */
    public static function forget(string $kind, int $id): void
    {
        if (Database::hasTable('galley_index')) {
            $GLOBALS['wpdb']->update(self::table(), ['object_id' => ''], ['kind' => $kind, 'object_id' => "$id"], '%s', '%s');
        }
    }
}
