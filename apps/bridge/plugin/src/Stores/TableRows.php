<?php

declare(strict_types=1);

namespace Galley\Bridge\Stores;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Http\Refusal;

/** Rows of the few plugin tables that hold settings. `$type` is the table's name, without the site's prefix. */
final class TableRows extends NamedValues
{
    /** `key` names a row, `own` is each site's number for it, and a row with an `off` is switched off, not deleted. */
    private const TABLES = [
        'icl_languages' => ['key' => 'code', 'own' => 'id', 'off' => 'active'],
        'icl_locale_map' => ['key' => 'code', 'own' => 'id'],
        'woocommerce_attribute_taxonomies' => ['key' => 'attribute_name', 'own' => 'attribute_id'],
    ];

    private static function shapeOf(string $type): array
    {
        if (! isset(self::TABLES[$type])) {
            throw new Refusal('unknown_table', "The bridge does not handle the table $type.");
        }
        return self::TABLES[$type] + ['table' => $GLOBALS['wpdb']->prefix . $type, 'off' => null];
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

    public function lock(string $type, string $id): void
    {
        ['table' => $table, 'key' => $key] = self::shapeOf($type);
        Database::isSqlite() || Database::run("SELECT $key FROM $table WHERE $key = %s FOR UPDATE", [$id]);
    }

    public function read(string $type, array $ids): array
    {
        ['key' => $key, 'own' => $own, 'off' => $off] = self::shapeOf($type);
        $found = [];
        foreach (array_intersect_key(self::all($type), array_flip($ids)) as $name => $row) {
            $columns = array_diff_key($row, [$key => 0, $own => 0]);
            ksort($columns);
            ($off && ! $row[$off]) || $found[$name] = ['name' => "$name", 'value' => serialize($columns)];
        }
        return $found;
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
        self::shapeOf($type);
        $rows === null || Serialized::openOrRefuse((string) $rows['value'], $rows['name']);
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        global $wpdb;
        ['table' => $table, 'key' => $key, 'own' => $own] = self::shapeOf($type);
        $name = $rows['name'];
        $columns = (array) Serialized::openOrRefuse((string) $rows['value'], $name);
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
