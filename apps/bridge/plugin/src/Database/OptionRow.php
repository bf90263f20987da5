<?php

declare(strict_types=1);

namespace Galley\Bridge\Database;

use Galley\Bridge\Guards\Serialized;

/** A row of the options table as it is stored, bypassing every cache and filter. */
final class OptionRow
{
    /** @return array<string, string> */
    public static function rawValues(array $names): array
    {
        global $wpdb;
        $sql = "SELECT option_name, option_value FROM $wpdb->options WHERE option_name IN (" . Database::placeholders($names) . ')';
        return $names ? array_column(Database::rows($sql, $names), 'option_value', 'option_name') : [];
    }

    public static function raw(string $name): ?string
    {
        return self::rawValues([$name])[$name] ?? null;
    }

    public static function asArray(string $name): array
    {
        return Serialized::asArray(self::raw($name));
    }

    public static function lock(string $name): void
    {
        global $wpdb;
        if (! Database::isSqlite()) {
            Database::run("SELECT option_id FROM $wpdb->options WHERE option_name = %s FOR UPDATE", [$name]);
        }
        self::clearCache($name);
    }

    /** Saves through WordPress, so that hooks run. If a filter changed the value, it then writes the row directly. */
    public static function store(string $name, string $raw): void
    {
        global $wpdb;
        self::clearCache($name);
        $value = Serialized::isSafe($raw) ? Serialized::unserialize($raw) : [];
        if ($value) {
            update_option($name, $value[0]);
        }
        $stored = self::raw($name);
        if ($stored === $raw) {
            return;
        }
        $written = $stored === null
            ? $wpdb->insert($wpdb->options, ['option_name' => $name, 'option_value' => $raw])
            : $wpdb->update($wpdb->options, ['option_value' => $raw], ['option_name' => $name]);
        Database::check($written !== false);
        self::clearCache($name);
    }

    public static function storeArray(string $name, array $value): void
    {
        self::store($name, serialize($value));
    }

    public static function clearCache(string $name): void
    {
        foreach ([$name, 'alloptions', 'notoptions'] as $key) {
            wp_cache_delete($key, 'options');
        }
    }
}
