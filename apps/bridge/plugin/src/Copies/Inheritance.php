<?php

declare(strict_types=1);

namespace Galley\Bridge\Copies;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Http\Budget;
use Galley\Bridge\Media\Uploads;
use Galley\Bridge\Stores\Stores;
use Galley\Bridge\Sync\Index;

/** What a copied database came with beyond its index: the edits that its origin had not committed. */
final class Inheritance
{
    private const PORTION = 500;
    private const SECONDS = 2;

    private static function table(): string
    {
        return $GLOBALS['wpdb']->prefix . 'galley_inherited';
    }

    public static function clear(): void
    {
        Database::hasTable('galley_inherited') && Database::run('DELETE FROM ' . self::table());
    }

    /**
     * Keeps the rows of each object that is not as the index has it, for as long as a visitor can wait.
     *
     * @param array $from A collection's place in the list, and the last ID taken from it.
     * @return ?array Where to go on, or null at the end.
     */
    public static function take(array $view, array $collections, array $from, int $copiedAt): ?array
    {
        $deadline = microtime(true) + self::SECONDS;
        $isResumed = $from !== [0, ''];
        if (! $isResumed) {
            Database::run('CREATE TABLE IF NOT EXISTS ' . self::table()
                . ' (entry_hash char(32) NOT NULL, entry longtext NOT NULL, PRIMARY KEY (entry_hash))');
            array_map(fn ($key) => self::keep($key, ['key' => $key]), Index::keysOfGone());
        }
        // Posts come last, since only they can tell later whether they have been edited since.
        $posts = array_filter($collections, fn ($collection) => $collection['kind'] === 'post');
        $collections = array_merge(array_diff_key($collections, $posts), $posts);
        $stores = new Stores($view);
        for ([$at, $after] = $from; $at < count($collections);) {
            $objects = Uploads::withoutHashing(
                fn () => self::takePortion($stores, $collections[$at], $after, $isResumed ? $copiedAt : PHP_INT_MAX)
            );
            [$at, $after] = count($objects) < self::PORTION ? [$at + 1, ''] : [$at, end($objects)['id']];
            if ($at < count($collections) && microtime(true) > $deadline) {
                return [$at, $after];
            }
        }
        return null;
    }

    /** @return array The objects that it looked at. */
    private static function takePortion(Stores $stores, array $collection, string $after, int $unlessEditedAfter): array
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
                isset($found[$id]) && ! $isEdited && self::keep("$kind $type $id", $entry + ['rows' => $found[$id]]);
            }
        }
        return $objects;
    }

    /** Encoded, so that a search and replace that is still to come leaves it as it was. */
    private static function keep(string $name, array $entry): void
    {
        $json = json_encode($entry);
        $sql = 'REPLACE INTO ' . self::table() . ' (entry_hash, entry) VALUES (%s, %s)';
        $json === false || Database::run($sql, [md5($name), base64_encode($json)]);
    }

    public static function page(string $from): array
    {
        $sql = 'SELECT entry_hash, entry FROM ' . self::table() . ' WHERE entry_hash > %s ORDER BY entry_hash LIMIT 50';
        $entries = [];
        for ($bytes = 0; $from !== null && $bytes < Budget::REPLY_BYTES;) {
            $rows = Database::hasTable('galley_inherited') ? Database::rows($sql, [$from]) : [];
            array_push($entries, ...array_column($rows, 'entry'));
            $bytes += strlen(implode(array_column($rows, 'entry')));
            $from = count($rows) === 50 ? end($rows)->entry_hash : null;
        }
        return ['entries' => $entries, 'next' => $from];
    }
}
