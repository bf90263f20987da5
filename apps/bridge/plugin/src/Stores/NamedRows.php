<?php

declare(strict_types=1);

namespace Galley\Bridge\Stores;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Profiles\BuiltIn;

/**
 * Rows of built-in profiles' tables that go by a name. Each one's number is its `publicId`. `$type` is the table's name,
 * without the site's prefix.
 */
final class NamedRows extends NamedValues
{
    /** `key` names a row, `id` is each site's number for it, and a row with an `off` is switched off, not deleted. */
    private static function shapeOf(string $type): array
    {
        $shape = BuiltIn::get('namedRows')[$type] ?? null;
        if ($shape === null) {
            throw new Refusal('unknown_table', "The bridge does not handle the table $type.");
        }
        return $shape + ['table' => $GLOBALS['wpdb']->prefix . $type];
    }

    /** @return array<string, array> By key, whether switched off or not. */
    private static function all(string $type): array
    {
        ['table' => $table, 'key' => $key] = self::shapeOf($type);
        $rows = Database::hasTable($type) ? Database::rows("SELECT * FROM $table") : [];
        return array_map('get_object_vars', array_column($rows, null, $key));
    }

    protected function names(array $collection): array
    {
        return array_keys(self::all($collection['type']));
    }

    protected function listingFields(string $name, array $rows, array $collection): array
    {
        return ['slug' => $name, 'publicId' => $rows['publicId']];
    }

    public function lock(string $type, string $id): void
    {
        ['table' => $table, 'key' => $key] = self::shapeOf($type);
        if (! Database::isSqlite()) {
            Database::run("SELECT $key FROM $table WHERE $key = %s FOR UPDATE", [$id]);
        }
    }

    public function read(string $type, array $ids): array
    {
        ['key' => $key, 'id' => $own, 'off' => $off] = self::shapeOf($type);
        $found = [];
        foreach (array_intersect_key(self::all($type), array_flip($ids)) as $name => $row) {
            $columns = array_diff_key($row, [$key => 0, $own => 0]);
            ksort($columns);
            if (! $off || $row[$off]) {
                $found[$name] = ['name' => "$name", 'value' => serialize($columns), 'publicId' => (string) ($row[$own] ?? '')];
            }
        }
        return $found;
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
        self::shapeOf($type);
        if ($rows !== null) {
            Serialized::unserializeOrRefuse((string) $rows['value'], $rows['name']);
        }
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        global $wpdb;
        ['table' => $table, 'key' => $key, 'id' => $own] = self::shapeOf($type);
        $name = $rows['name'];
        $columns = (array) Serialized::unserializeOrRefuse((string) $rows['value'], $name);
        $columns = array_filter($columns, fn ($value) => $value === null || is_scalar($value));
        $row = Database::onlyColumnsOf($table, [$key => $name] + array_diff_key($columns, [$own => 0]));
        $present = $id !== null && isset(self::all($type)[$id]) ? $id : $name;
        $done = isset(self::all($type)[$present]) ? $wpdb->update($table, $row, [$key => $present]) : $wpdb->insert($table, $row);
        Database::check($done !== false);
        return $name;
    }

    public function remove(string $type, string $id): void
    {
        global $wpdb;
        ['table' => $table, 'key' => $key, 'off' => $off] = self::shapeOf($type);
        Database::check(($off ? $wpdb->update($table, [$off => 0], [$key => $id]) : $wpdb->delete($table, [$key => $id])) !== false);
    }
}
