<?php

declare(strict_types=1);

namespace Galley\Bridge\Site;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Guards\Allowances;
use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Stores\Posts;

/** The site's plugins, and the names of the places that hold something. It counts nothing, and reads no values. */
final class PluginData
{
    private const TABLES_TRIED = 500;
    private const OPTIONS_LISTED = 2000;
    /** A plugin that has an option for each of its items must not crowd the others out. */
    private const OPTIONS_WITH_ONE_START = 30;

    public static function describe(): array
    {
        global $wpdb;
        $active = ActivePlugins::describe();
        $filled = fn (array $names, string $from) => array_values(array_filter(
            $names,
            fn (string $name) => self::hasRow($from, [$name])
        ));
        $postTypes = array_values(get_post_types(['_builtin' => false]));
        $taxonomies = array_values(get_taxonomies(['_builtin' => false]));
        return [
            'active' => $active,
            'tables' => $active ? self::tables() : [],
            'options' => $active ? self::options() : [],
            'postTypes' => $filled($postTypes, "$wpdb->posts WHERE post_type = %s AND " . Posts::NOT_TRASHED),
            'taxonomies' => $filled($taxonomies, "$wpdb->term_taxonomy WHERE taxonomy = %s"),
        ];
    }

    /** A damaged table of some plugin is no reason to stop a deploy. */
    private static function hasRow(string $from, array $values = []): bool
    {
        try {
            return (bool) Database::rows("SELECT 1 FROM $from LIMIT 1", $values);
        } catch (Refusal $refusal) {
            return false;
        }
    }

    /** @return string[] Without the site's prefix. */
    public static function tablesOfPlugins(): array
    {
        global $wpdb;
        $names = [];
        foreach (Database::rows('SHOW TABLES LIKE %s', ["$wpdb->prefix%"]) as $row) {
            $table = (string) current((array) $row);
            if (str_starts_with($table, $wpdb->prefix)) {
                $names[] = substr($table, strlen($wpdb->prefix));
            }
        }
        // Other sites in the same database, as in a network, may have a prefix that starts with this one's.
        $others = [];
        foreach (preg_grep('/.term_relationships$/', $names) as $name) {
            $others[substr($name, 0, -strlen('term_relationships'))] = true;
        }
        $isOfThisSite = function (string $name) use ($others): bool {
            for ($length = 1; $length < strlen($name); $length++) {
                if (isset($others[substr($name, 0, $length)])) {
                    return false;
                }
            }
            return true;
        };
        $ofPlugins = array_filter($names, fn (string $name) => $isOfThisSite($name) && Allowances::mayBeOfPlugin($name));
        sort($ofPlugins);
        return $ofPlugins;
    }

    /** Those with rows. */
    private static function tables(): array
    {
        global $wpdb;
        $tried = array_slice(self::tablesOfPlugins(), 0, self::TABLES_TRIED);
        return array_values(array_filter($tried, fn (string $name) => self::hasRow("`$wpdb->prefix$name`")));
    }

    private static function options(): array
    {
        global $wpdb;
        $sql = "SELECT option_name FROM $wpdb->options WHERE option_name NOT LIKE %s ORDER BY option_name LIMIT 20000";
        $names = array_diff(array_column(Database::rows($sql, ['%transient%']), 'option_name'), Survey::optionsOfWordPress());
        [$listed, $counts] = [[], []];
        foreach ($names as $name) {
            if (preg_match('/^_*([a-z0-9]+(?:[_-][a-z]+)?)[\w-]*$/iD', "$name", $start)) {
                $counts[$start[1]] = ($counts[$start[1]] ?? 0) + 1;
                if ($counts[$start[1]] <= self::OPTIONS_WITH_ONE_START) {
                    $listed[] = "$name";
                }
            }
        }
        return array_slice($listed, 0, self::OPTIONS_LISTED);
    }
}
