<?php

declare(strict_types=1);

namespace Galley\Bridge\Database;

use Galley\Bridge\Guards\Serialized;

/** A row of the options table as it is stored, past every cache and filter. */
final class OptionRow
{
    /** @return array<string, string> */
    public static function raws(array $names): array
    {
        global $wpdb;
        $sql = "SELECT option_name, option_value FROM $wpdb->options WHERE option_name IN (" . Database::placeholders($names) . ')';
        return $names ? array_column(Database::rows($sql, $names), 'option_value', 'option_name') : [];
    }

    public static function raw(string $name): ?string
    {
        return self::raws([$name])[$name] ?? null;
    }

    public static function asArray(string $name): array
    {
        return Serialized::asArray(self::raw($name));
    }

    public static function lock(string $name): void
    {
        global $wpdb;
        Database::isSqlite() || Database::run("SELECT option_id FROM $wpdb->options WHERE option_name = %s FOR UPDATE", [$name]);
        self::forget($name);
    }

    /** Through WordPress, so that hooks run, and then directly if a filter made something else of it. */
    public static function store(string $name, string $raw): void
    {
        global $wpdb;
        self::forget($name);
        $value = Serialized::isSafe($raw) ? Serialized::open($raw) : [];
        $value && update_option($name, $value[0]);
        $stored = self::raw($name);
        if ($stored !== $raw) {
            Database::check(false !== ($stored === null
                ? $wpdb->insert($wpdb->options, ['option_name' => $name, 'option_value' => $raw])
                : $wpdb->update($wpdb->options, ['option_value' => $raw], ['option_name' => $name])));
            self::forget($name);
        }
    }

    public static function storeArray(string $name, array $value): void
    {
        self::store($name, serialize($value));
    }

    public static function forget(string $name): void
    {
        foreach ([$name, 'alloptions', 'notoptions'] as $key) {
            wp_cache_delete($key, 'options');
        }
    }
}
