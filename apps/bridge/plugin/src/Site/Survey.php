<?php

declare(strict_types=1);

namespace Galley\Bridge\Site;

use Galley\Bridge\Database\Database;

/** What the site has that Galley might manage: the names and sizes of options and tables, never their contents. */
final class Survey
{
    /** Counting a log of many millions would take longer than a request may. */
    private const ROWS_COUNTED = 1000000;

    public static function describe(): array
    {
        global $wpdb;
        require_once ABSPATH . 'wp-admin/includes/plugin.php';
        $rows = Database::rows("SELECT option_name, LENGTH(option_value) AS bytes FROM $wpdb->options
            WHERE option_name NOT LIKE %s ORDER BY option_name LIMIT 20000", ['%transient%']);
        $plugins = [];
        $active = array_flip((array) get_option('active_plugins', []));
        foreach (array_intersect_key(get_plugins(), $active) as $file => $plugin) {
            $plugins[] = ['name' => $plugin['Name'], 'slugs' => array_filter([strtok($file, '/.'), $plugin['TextDomain']])];
        }
        $plugins[] = ['name' => (string) wp_get_theme(get_template())->get('Name'), 'slugs' => [get_template()]];
        return [
            'options' => array_map(fn ($row) => [$row->option_name, (int) $row->bytes], $rows),
            'ofWordPress' => self::optionsOfWordPress(),
            'plugins' => $plugins,
            'tables' => array_map(fn ($name) => [$name, self::countRows($name)], PluginData::tablesOfPlugins()),
            'shortcodes' => array_map('strval', array_keys($GLOBALS['shortcode_tags'])),
        ];
    }

    private static function countRows(string $name): int
    {
        global $wpdb;
        // A table that has crashed must not hide the others.
        if (! Database::hasTable($name)) {
            return 0;
        }
        $some = "SELECT 1 FROM $wpdb->prefix$name LIMIT " . self::ROWS_COUNTED;
        return (int) Database::rows("SELECT COUNT(*) AS total FROM ($some) AS counted")[0]->total;
    }

    /** WordPress lists its own options only in the function that installs them. */
    public static function optionsOfWordPress(): array
    {
        $source = (string) @file_get_contents(ABSPATH . 'wp-admin/includes/schema.php');
        preg_match('/function populate_options\(.*?\n}/s', $source, $function);
        preg_match_all("/'(\w+)'\s*=>/", $function[0] ?? '', $names);
        return $names[1];
    }
}
