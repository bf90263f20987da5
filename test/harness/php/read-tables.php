<?php

/**
 * Reads a site for snapshot.ts, with SQL alone, so that no filter or cache stands between a test and the stored bytes.
 */

declare(strict_types=1);

namespace TestSite;

use stdClass;

const SETTINGS = [
    'blogname', 'blogdescription', 'site_icon', 'site_logo', 'WPLANG', 'stylesheet', 'template',
    'timezone_string', 'gmt_offset', 'date_format', 'time_format', 'start_of_week',
    'show_on_front', 'page_on_front', 'page_for_posts', 'wp_page_for_privacy_policy',
    'posts_per_page', 'posts_per_rss', 'rss_use_excerpt', 'default_category', 'default_post_format',
    'default_comment_status', 'default_ping_status', 'permalink_structure', 'category_base', 'tag_base',
    'thumbnail_size_w', 'thumbnail_size_h', 'thumbnail_crop', 'medium_size_w', 'medium_size_h',
    'large_size_w', 'large_size_h',
];

function read_tables(): array
{
    global $wpdb;

    $offsets = TEST_SITE_FIRST_ID > 0 ? ID_OFFSETS : [];
    $mods = (array) option('theme_mods_' . option('stylesheet'));
    return [
        'firstIds' => (object) array_map(fn (int $offset): int => TEST_SITE_FIRST_ID + $offset, $offsets),
        'posts' => rows(
            "SELECT * FROM $wpdb->posts
             WHERE post_status NOT IN ('trash', 'auto-draft') AND post_type <> 'revision' ORDER BY ID"
        ),
        'postMeta' => meta($wpdb->postmeta, 'post_id'),
        'terms' => rows(
            "SELECT t.term_id, term_taxonomy_id, taxonomy, name, slug, description, parent
             FROM $wpdb->terms t JOIN $wpdb->term_taxonomy tt ON tt.term_id = t.term_id ORDER BY t.term_id"
        ),
        'termMeta' => meta($wpdb->termmeta, 'term_id'),
        'relationships' => rows("SELECT object_id, term_taxonomy_id FROM $wpdb->term_relationships"),
        'users' => rows("SELECT ID, user_login FROM $wpdb->users"),
        'files' => (object) attachment_files(),
        'sticky' => array_map('strval', array_values(option('sticky_posts') ?: [])),
        'menuLocations' => (object) array_map('strval', array_filter($mods['nav_menu_locations'] ?? [])),
        'settings' => array_combine(SETTINGS, array_map(fn (string $name): string => (string) option($name), SETTINGS)),
    ];
}

function rows(string $sql): array
{
    global $wpdb;

    return array_map(fn (array $row): array => array_map('strval', $row), $wpdb->get_results($sql, ARRAY_A));
}

function option(string $name): mixed
{
    global $wpdb;

    $sql = $wpdb->prepare("SELECT option_value FROM $wpdb->options WHERE option_name = %s", $name);
    return maybe_unserialize($wpdb->get_var($sql));
}

function meta(string $table, string $owner): array
{
    global $wpdb;

    return array_map(
        fn (array $row): array => ['owner' => "$row[0]", 'key' => "$row[1]", 'value' => described($row[2])],
        $wpdb->get_results("SELECT $owner, meta_key, meta_value FROM $table ORDER BY meta_id", ARRAY_N)
    );
}

function opened(string $text): string|array
{
    $value = is_serialized($text) ? @unserialize($text, ['allowed_classes' => [stdClass::class]]) : false;
    if ($value !== false) {
        return ['serialized' => described($value)];
    }
    return preg_match('//u', $text) ? $text : ['base64' => base64_encode($text)];
}

/** Spells out what JSON, or a comparison of JavaScript objects, would lose: key order, floats, classes and bytes. */
function described(mixed $value): mixed
{
    return match (true) {
        is_array($value) && array_is_list($value) => array_map(described(...), $value),
        is_array($value) => ['entries' => entries($value)],
        is_object($value) => ['object' => entries((array) $value)],
        is_float($value) => ['float' => var_export($value, true)],
        is_int($value) && abs($value) >= 2 ** 53 => ['integer' => (string) $value],
        is_string($value) => opened($value),
        default => $value,
    };
}

function entries(array $array): array
{
    return array_map(null, array_map(described(...), array_keys($array)), array_map(described(...), $array));
}

/** Hashes the file that was uploaded. Its scaled copy and sizes depend on the server's image library. */
function attachment_files(): array
{
    global $wpdb;

    $files = [];
    foreach ($wpdb->get_col("SELECT ID FROM $wpdb->posts WHERE post_type = 'attachment'") as $id) {
        $file = wp_get_original_image_path((int) $id, true) ?: get_attached_file((int) $id, true);
        $files[$id] = $file && is_file($file) ? hash_file('sha256', $file) : null;
    }
    return $files;
}
