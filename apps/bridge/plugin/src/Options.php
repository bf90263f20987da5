<?php

declare(strict_types=1);

namespace Galley\Bridge;

/** Settings. One that is not set exists all the same, with the value null. */
final class Options extends NamedValues
{
    private const WRITABLE = [
        'blogname', 'blogdescription', 'site_icon', 'site_logo',
        'show_on_front', 'page_on_front', 'page_for_posts', 'posts_per_page', 'posts_per_rss', 'rss_use_excerpt',
        'permalink_structure', 'category_base', 'tag_base',
        'timezone_string', 'gmt_offset', 'date_format', 'time_format', 'start_of_week',
        'default_category', 'wp_page_for_privacy_policy',
    ];
    private const READ_ONLY = ['stylesheet'];
    private const SHAPE_PERMALINKS = ['permalink_structure', 'category_base', 'tag_base', 'show_on_front', 'page_on_front'];

    protected function names(array $collection): array
    {
        return $collection['names'];
    }

    public function read(string $type, array $ids): array
    {
        global $wpdb;
        foreach (array_diff($ids, self::WRITABLE, self::READ_ONLY) as $name) {
            throw new Refusal('option_not_allowed', "The bridge does not handle the option $name.");
        }
        $sql = "SELECT option_name, option_value FROM $wpdb->options WHERE option_name IN (" . Database::placeholders($ids) . ')';
        $values = $ids ? array_column(Database::rows($sql, $ids), 'option_value', 'option_name') : [];
        return array_combine($ids, array_map(fn ($name) => ['value' => $values[$name] ?? null], $ids));
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        if (! in_array($id, self::WRITABLE, true)) {
            throw new Refusal('option_not_allowed', "The bridge does not write the option $id.");
        }
        if (is_serialized($rows['value'])) {
            throw new Refusal('option_not_allowed', "The option $id takes plain text.");
        }
        // With this filter on, update_option() compares with the offset of the time zone, not with what is stored.
        remove_filter('pre_option_gmt_offset', 'wp_timezone_override_offset');
        $rows['value'] === null ? delete_option($id) : update_option($id, $rows['value']);
        add_filter('pre_option_gmt_offset', 'wp_timezone_override_offset');
        in_array($id, self::SHAPE_PERMALINKS, true) && self::renewRewriteRules();
        return $id;
    }

    public function remove(string $type, string $id): void
    {
        throw new Refusal('option_not_allowed', 'A setting is never removed.');
    }

    /** This request registered its routes under the old settings, so the next one builds the rules. */
    private static function renewRewriteRules(): void
    {
        $GLOBALS['wp_rewrite']->init();
        save_mod_rewrite_rules();
        update_option('rewrite_rules', '');
    }
}
