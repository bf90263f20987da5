<?php

declare(strict_types=1);

namespace Galley\Bridge\Database;

use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Http\Refusal;

/** Reads and writes meta as raw rows. `$owner` is "post", "term" or "comment". */
final class Meta
{
    /** These name files on the server, so only the bridge's own file handling sets them. */
    private const PROTECTED_KEYS = [
        '_wp_attached_file', '_wp_attachment_metadata', '_wp_attachment_backup_sizes', '_wp_font_face_file',
    ];

    /** @var string[] */
    private array $keys;
    /** @var string[] */
    private array $prefixes = [];

    /** @param string[] $ignored Keys to neither read nor touch. A key that ends in * is a prefix. */
    public function __construct(array $ignored)
    {
        $this->keys = self::PROTECTED_KEYS;
        foreach ($ignored as $key) {
            if (substr($key, -1) === '*') {
                $this->prefixes[] = substr($key, 0, -1);
            } else {
                $this->keys[] = $key;
            }
        }
    }

    /** @return array{string, string[]} The SQL after FROM, and the values of its placeholders. */
    private function selection(string $owner, array $ids): array
    {
        $sql = _get_meta_table($owner) . " WHERE {$owner}_id IN (" . Database::idList($ids) . ')'
            . ' AND meta_key NOT IN (' . Database::placeholders($this->keys) . ')';
        foreach ($this->prefixes as $prefix) {
            $sql .= ' AND SUBSTR(meta_key, 1, ' . strlen($prefix) . ') <> %s';
        }
        return [$sql, array_merge($this->keys, $this->prefixes)];
    }

    /** @return object[] */
    private function rows(string $owner, array $ids): array
    {
        [$from, $values] = $this->selection($owner, $ids);
        $columns = "meta_id, {$owner}_id AS owner, meta_key, meta_value";
        return Database::rows("SELECT $columns FROM $from ORDER BY meta_id", $values);
    }

    public function digests(string $owner, array $ids): array
    {
        return Database::digests("{$owner}_id", 'meta_id, meta_key, meta_value', ...$this->selection($owner, $ids));
    }

    /** For each ID: `meta`, as key and value pairs, and the keys `withheld` because they hold PHP objects. */
    public function read(string $owner, array $ids): array
    {
        $found = array_fill_keys($ids, ['meta' => []]);
        foreach ($this->rows($owner, $ids) as $row) {
            if (Serialized::isSafe($row->meta_value)) {
                $found[$row->owner]['meta'][] = [$row->meta_key, $row->meta_value];
            } else {
                $found[$row->owner]['withheld'][] = $row->meta_key;
            }
        }
        return $found;
    }

    public static function refuseUnwritable(array $pairs): void
    {
        foreach ($pairs as [$key, $raw]) {
            Serialized::refuseUnsafe($raw, "The meta key $key");
            if (in_array(strtolower(trim($key)), self::PROTECTED_KEYS, true)) {
                throw new Refusal('protected_meta', "The bridge does not write the meta key $key.");
            }
        }
    }

    /** Leaves the object with exactly these rows, apart from the ignored and the withheld ones. */
    public function replace(string $owner, int $id, array $pairs, bool $isNew = false): void
    {
        self::refuseUnwritable($pairs);
        $wanted = [];
        foreach ($pairs as [$key, $raw]) {
            $wanted[$key][] = $raw;
        }
        $differences = $isNew ? array_fill_keys(array_keys($wanted), []) : $this->differences($owner, $id, $wanted);
        foreach ($differences as $key => $present) {
            self::writeThroughApi($owner, $id, (string) $key, array_keys($present), $wanted[$key] ?? []);
        }
        if (! $differences && ! $isNew) {
            return;
        }
        // Sanitizers, hooks on a new object, and PHP's own printing of floats may have stored something else.
        foreach ($this->differences($owner, $id, $wanted) as $key => $present) {
            self::writeDirectly($owner, $id, (string) $key, array_keys($present), $wanted[$key] ?? []);
        }
    }

    /** For each key whose rows are not the wanted ones, its present values by meta ID. */
    private function differences(string $owner, int $id, array $wanted): array
    {
        $present = array_fill_keys(array_keys($wanted), []);
        foreach ($this->rows($owner, [$id]) as $row) {
            if (Serialized::isSafe($row->meta_value)) {
                $present[$row->meta_key][$row->meta_id] = $row->meta_value;
            }
        }
        $differs = fn ($values, $key) => array_values($values) !== ($wanted[$key] ?? []);
        return array_filter($present, $differs, ARRAY_FILTER_USE_BOTH);
    }

    private static function writeThroughApi(string $owner, int $id, string $key, array $metaIds, array $raws): void
    {
        $values = array_merge(...array_map([Serialized::class, 'unserialize'], $raws));
        if (count($metaIds) === 1 && count($values) === 1) {
            update_metadata_by_mid($owner, $metaIds[0], $values[0]);
            return;
        }
        foreach ($metaIds as $metaId) {
            delete_metadata_by_mid($owner, $metaId);
        }
        foreach ($values as $value) {
            // wp_slash() does not reach into objects, though the unslashing that follows does.
            $slashed = map_deep($value, fn ($leaf) => is_string($leaf) ? addslashes($leaf) : $leaf);
            add_metadata($owner, $id, wp_slash($key), $slashed);
        }
    }

    private static function writeDirectly(string $owner, int $id, string $key, array $metaIds, array $raws): void
    {
        $table = _get_meta_table($owner);
        Database::run("DELETE FROM $table WHERE meta_id IN (" . Database::idList($metaIds) . ')');
        foreach ($raws as $raw) {
            $row = ["{$owner}_id" => $id, 'meta_key' => $key, 'meta_value' => $raw];
            Database::check($GLOBALS['wpdb']->insert($table, $row) !== false);
        }
        wp_cache_delete($id, "{$owner}_meta");
    }
}
