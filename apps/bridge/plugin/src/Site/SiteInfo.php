<?php

declare(strict_types=1);

namespace Galley\Bridge\Site;

use Galley\Bridge\Copies\Identity;
use Galley\Bridge\Database\Database;
use Galley\Bridge\Guards\Access;
use Galley\Bridge\Guards\Allowances;
use Galley\Bridge\Media\Uploads;
use Galley\Bridge\Profiles\BuiltIn;
use Galley\Bridge\Profiles\Plugin;
use Galley\Bridge\Stores\Comments;
use Galley\Bridge\Stores\Posts;
use Galley\Bridge\Stores\Sidebars;

final class SiteInfo
{
    /** What this bridge can do that the first one could not. */
    private const FEATURES = [
        'editors', 'hidden-types', 'counters', 'mentions', 'check', 'identity', 'earlier-files', 'profiles', 'plugins',
        'signatures', 'requests',
    ];

    /** @param string[] $signs Each is `plugin:FOLDER`, `constant:NAME` or `table:NAME`. The reply has those that hold. */
    public static function describe(bool $withCounts, array $signs): array
    {
        global $wpdb;
        $count = fn (string $sql) => $withCounts ? array_column(Database::rows($sql), 'total', 'name') : [];
        $posts = $count("SELECT post_type AS name, COUNT(*) AS total FROM $wpdb->posts
            WHERE " . Posts::NOT_TRASHED . ' GROUP BY post_type');
        $terms = $count("SELECT taxonomy AS name, COUNT(*) AS total FROM $wpdb->term_taxonomy GROUP BY taxonomy");
        $comments = $count("SELECT 'all' AS name, COUNT(*) AS total FROM $wpdb->comments WHERE " . Comments::NOT_TRASHED);
        $describe = fn (array $types, array $counts) => array_values(array_map(fn ($type) => [
            'name' => $type->name,
            'label' => (string) $type->label,
            'builtIn' => (bool) $type->_builtin,
            'count' => (int) ($counts[$type->name] ?? 0),
            'public' => $type->public || $type->publicly_queryable,
        ] + (isset($type->object_type) ? ['objectTypes' => array_values((array) $type->object_type)] : []), $types));
        $home = untrailingslashit((string) get_option('home'));
        $absolute = fn (string $url) => untrailingslashit(\WP_Http::make_absolute_url($url, "$home/"));

        return [
            'bridgeVersion' => get_file_data(dirname(__DIR__, 2) . '/galley-bridge.php', ['Version'])[0],
            'features' => self::FEATURES,
            'profiles' => BuiltIn::get('profiles'),
            'identity' => Identity::describe(),
            'countedMeta' => Counters::keys(),
            'themeTemplates' => self::themeTemplates(),
            'wordpressVersion' => $GLOBALS['wp_version'],
            'name' => wp_specialchars_decode((string) get_option('blogname'), ENT_QUOTES),
            'addresses' => [
                'home' => $home,
                'uploads' => $absolute(Uploads::url()),
                'content' => $absolute(content_url()),
                'includes' => $absolute(includes_url()),
                'admin' => $absolute(admin_url()),
            ],
            'theme' => get_stylesheet(),
            'postTypes' => $describe(get_post_types([], 'objects'), $posts),
            'taxonomies' => $describe(get_taxonomies([], 'objects'), $terms),
            'signs' => array_values(array_filter($signs, [self::class, 'shows'])),
            'sidebars' => Sidebars::registered(),
            'login' => wp_get_current_user()->user_login,
            'allowances' => Allowances::granted(),
            'commentCount' => (int) ($comments['all'] ?? 0),
            'fileExtensions' => explode('|', implode('|', array_keys(get_allowed_mime_types()))),
            'maxBodyBytes' => wp_convert_hr_to_bytes((string) ini_get('post_max_size')),
            'storesEmoji' => self::storesEmoji(),
            'authorizationDropped' => Access::authorizationDropped(),
        ];
    }

    private static function themeTemplates(): array
    {
        $names = [];
        foreach (['wp_template', 'wp_template_part'] as $type) {
            foreach (_get_block_templates_files($type) ?: [] as $file) {
                $names[] = "$type {$file['slug']}";
            }
        }
        return $names;
    }

    public static function shows(string $sign): bool
    {
        [$kind, $name] = explode(':', $sign, 2);
        if ($kind === 'postType' || $kind === 'taxonomy') {
            return $kind === 'postType' ? post_type_exists($name) : taxonomy_exists($name);
        }
        if ($kind === 'plugin') {
            $network = array_keys((array) get_site_option('active_sitewide_plugins', []));
            $files = array_merge((array) get_option('active_plugins', []), $network);
            return (bool) array_filter($files, fn ($file) => in_array($name, [dirname("$file"), basename("$file", '.php')], true));
        }
        return $kind === 'table' ? Database::hasTable($name) : defined($name);
    }

    private static function fieldType(string $key): ?string
    {
        return current(array_filter(array_map(fn ($plugin) => $plugin->fieldType($key), Plugin::all()))) ?: null;
    }

    private static function storesEmoji(): bool
    {
        global $wpdb;
        $columns = [$wpdb->posts => 'post_content', $wpdb->postmeta => 'meta_value'];
        $charsets = Database::isSqlite() ? [] : array_map([$wpdb, 'get_col_charset'], array_keys($columns), $columns);
        return ! array_filter($charsets, fn ($charset) => in_array($charset, ['utf8', 'utf8mb3'], true));
    }

    /**
     * The types of `posts` and `terms`, and the `users` with these IDs, `logins` or `emails`, each as [ID, name]; and of
     * `fields`. `describe` adds titles, and the tables whose rows a number may name instead.
     */
    public static function lookUp(array $wanted): array
    {
        global $wpdb;
        $pairs = fn (string $sql, array $values = []) => array_map(
            fn ($row) => [(int) $row->id, $row->name],
            Database::rows($sql, $values)
        );
        [$posts, $terms, $users] = array_map(fn ($key) => Database::idList($wanted[$key] ?? []), ['posts', 'terms', 'users']);
        [$logins, $emails] = array_map(fn ($key) => ($wanted[$key] ?? []) ?: ['*'], ['logins', 'emails']);
        $described = empty($wanted['describe']) ? [] : [
            'titles' => [
                'posts' => $pairs("SELECT ID AS id, SUBSTR(post_title, 1, 60) AS name FROM $wpdb->posts WHERE ID IN ($posts)"),
                'terms' => $pairs("SELECT term_id AS id, SUBSTR(name, 1, 60) AS name FROM $wpdb->terms WHERE term_id IN ($terms)"),
            ],
            'tables' => PluginData::tablesOfPlugins(),
        ];
        return $described + [
            'fields' => array_map(fn ($key) => [$key, self::fieldType($key)], $wanted['fields'] ?? []),
            'posts' => $pairs("SELECT ID AS id, post_type AS name FROM $wpdb->posts WHERE ID IN ($posts) AND " . Posts::NOT_TRASHED),
            'terms' => $pairs("SELECT term_id AS id, taxonomy AS name FROM $wpdb->term_taxonomy WHERE term_id IN ($terms)"),
            'users' => $pairs("SELECT ID AS id, user_login AS name FROM $wpdb->users
                WHERE ID IN ($users) OR user_login IN (" . Database::placeholders($logins) . ')
                OR user_email IN (' . Database::placeholders($emails) . ')', array_merge($logins, $emails)),
        ];
    }

    /** For each of these posts: its ID, when it was last saved in GMT, and the login of whoever last edited it. */
    public static function lastEdits(array $ids): array
    {
        return array_map(function (int $id): array {
            $editor = get_userdata((int) get_post_meta($id, '_edit_last', true));
            return [$id, get_post_modified_time('c', true, $id) ?: null, $editor ? $editor->user_login : null];
        }, $ids);
    }
}
