<?php

declare(strict_types=1);

namespace Galley\Bridge\Copies;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Http\Budget;
use Galley\Bridge\Media\Uploads;
use Galley\Bridge\Stores\Stores;
use Galley\Bridge\Sync\Index;

/** The edits that a copied database inherited: those that the original site had not committed when it was copied. */
final class InheritedEdits
{
    /** A position in the scan is the index of a collection, and the last ID read from it. */
    public const START = [0, ''];

    private const PORTION = 500;
    private const ENTRIES_PER_QUERY = 50;
    private const SECONDS = 2;

    private static function table(): string
    {
        return $GLOBALS['wpdb']->prefix . 'galley_inherited';
    }

    public static function clear(): void
    {
        if (Database::hasTable('galley_inherited')) {
            Database::run('DELETE FROM ' . self::table());
        }
    }

    /**
     * Saves the rows of each object that differs from the index. It runs in a visitor's request, so it stops early.
     *
     * @return ?array The position to resume from, or null at the end.
     */
    public static function scan(array $view, array $collections, array $from, int $copiedAt): ?array
    {
        $deadline = microtime(true) + self::SECONDS;
        $isResumed = $from !== self::START;
        if (! $isResumed) {
            Database::run('CREATE TABLE IF NOT EXISTS ' . self::table()
                . ' (entry_hash char(32) NOT NULL, entry longtext NOT NULL, PRIMARY KEY (entry_hash))');
            foreach (Index::keysOfDeleted() as $key) {
                self::save($key, ['key' => $key]);
            }
        }
        // Posts come last. Only they have a modification time, by which a resumed scan can skip edits made on the copy.
        $posts = array_filter($collections, fn ($collection) => $collection['kind'] === 'post');
        $collections = array_merge(array_diff_key($collections, $posts), $posts);
        $unlessEditedAfter = $isResumed ? $copiedAt : PHP_INT_MAX;
        $stores = new Stores($view);
        [$at, $after] = $from;
        while ($at < count($collections)) {
            $objects = Uploads::withoutHashing(fn () => self::scanPortion($stores, $collections[$at], $after, $unlessEditedAfter));
            if (count($objects) < self::PORTION) {
                $at++;
                $after = '';
            } else {
                $after = end($objects)['id'];
            }
            if ($at < count($collections) && microtime(true) > $deadline) {
                return [$at, $after];
            }
        }
        return null;
    }

    /** @return array The objects that it looked at. */
    private static function scanPortion(Stores $stores, array $collection, string $after, int $unlessEditedAfter): array
    {
        ['kind' => $kind, 'type' => $type] = $collection;
        $store = $stores->of($kind, $type);
        $objects = $store->page($collection, $after, self::PORTION);
        $indexed = Index::ofObjects($kind, array_column($objects, 'id'));
        $differs = fn ($object) => isset($indexed[$object['id']])
            ? $indexed[$object['id']]->fingerprint !== $object['fingerprint']
            : empty($collection['onlyIndexed']);
        foreach (array_chunk(array_filter($objects, $differs), 50) as $some) {
            $found = $store->read($type, array_column($some, 'id'));
            foreach ($some as $object) {
                $id = $object['id'];
                $isEdited = $kind === 'post' && (int) get_post_modified_time('U', true, (int) $id) > $unlessEditedAfter;
                $entry = ['key' => $indexed[$id]->item_key ?? null, 'kind' => $kind, 'type' => $type, 'object' => $object];
                if (isset($found[$id]) && ! $isEdited) {
                    self::save("$kind $type $id", $entry + ['rows' => $found[$id]]);
                }
            }
        }
        return $objects;
    }

    /** Entries are stored as base64, so that a later search and replace of addresses cannot change them. */
    private static function save(string $name, array $entry): void
    {
        $json = json_encode($entry);
        $sql = 'REPLACE INTO ' . self::table() . ' (entry_hash, entry) VALUES (%s, %s)';
        if ($json !== false) {
            Database::run($sql, [md5($name), base64_encode($json)]);
        }
    }

    public static function page(string $from): array
    {
        if (! Database::hasTable('galley_inherited')) {
            return ['entries' => [], 'next' => null];
        }
        $sql = 'SELECT entry_hash, entry FROM ' . self::table()
            . ' WHERE entry_hash > %s ORDER BY entry_hash LIMIT ' . self::ENTRIES_PER_QUERY;
        $entries = [];
        $bytes = 0;
        while ($from !== null && $bytes < Budget::REPLY_BYTES) {
            $rows = Database::rows($sql, [$from]);
            foreach ($rows as $row) {
                $entries[] = $row->entry;
                $bytes += strlen($row->entry);
            }
            $from = count($rows) === self::ENTRIES_PER_QUERY ? end($rows)->entry_hash : null;
        }
        return ['entries' => $entries, 'next' => $from];
    }
}
