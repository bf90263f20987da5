<?php

declare(strict_types=1);

namespace Galley\Bridge\Stores;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Database\Meta;
use Galley\Bridge\Database\PostRow;
use Galley\Bridge\Database\PostTerms;
use Galley\Bridge\Guards\Allowances;
use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Profiles\Plugin;

class Posts implements Store
{
    public const NOT_TRASHED = "post_status NOT IN ('trash', 'auto-draft')";

    /** Rows of these types are instructions to WordPress, not content. A changeset, for one, sets any option. */
    public const NEVER_WRITTEN = ['revision', 'customize_changeset', 'oembed_cache', 'user_request', 'nav_menu_item'];

    private const THEMED = ['wp_template', 'wp_template_part', 'wp_global_styles'];
    private const COLUMNS = [
        'title' => 'post_title',
        'slug' => 'post_name',
        'status' => 'post_status',
        'date' => 'post_date',
        'dateGmt' => 'post_date_gmt',
        'author' => 'post_author',
        'parent' => 'post_parent',
        'menuOrder' => 'menu_order',
        'password' => 'post_password',
        'commentStatus' => 'comment_status',
        'pingStatus' => 'ping_status',
        'mimeType' => 'post_mime_type',
        'excerpt' => 'post_excerpt',
        'content' => 'post_content',
        'contentFiltered' => 'post_content_filtered',
    ];
    private const INTEGERS = ['author', 'parent', 'menuOrder'];

    protected Meta $meta;

    public function __construct(Meta $meta)
    {
        $this->meta = $meta;
    }

    public function page(array $collection, string $after, int $limit): array
    {
        global $wpdb;
        $type = $collection['type'];
        $rows = Database::rows("SELECT ID, post_name, post_parent, post_date, post_title FROM $wpdb->posts
            WHERE post_type = %s AND ID > %d AND " . self::NOT_TRASHED . " ORDER BY ID LIMIT $limit", [$type, (int) $after]);
        $ids = array_column($rows, 'ID');
        $fingerprints = Database::inPortions($ids, fn ($some) => $this->fingerprints($type, $some));
        $labels = in_array($type, self::THEMED, true) ? PostTerms::read($ids) : [];
        return array_map(fn ($row) => [
            'id' => (string) $row->ID,
            'fingerprint' => $fingerprints[$row->ID] ?? '',
            'slug' => $row->post_name,
            'date' => $row->post_date,
        ] + array_filter([
            'parent' => (int) $row->post_parent,
            'theme' => $labels[$row->ID]['labels']['wp_theme'] ?? null,
        ]) + ($row->post_name === '' ? ['title' => $row->post_title] : []), $rows);
    }

    private static function selection(array $ids): string
    {
        return $GLOBALS['wpdb']->posts . ' WHERE ID IN (' . Database::idList($ids) . ') AND post_type = %s AND '
            . self::NOT_TRASHED;
    }

    public function fingerprints(string $type, array $ids): array
    {
        $digests = $ids ? Database::digests('ID', implode(', ', self::COLUMNS), self::selection($ids), [$type]) : [];
        if (! $digests) {
            return [];
        }
        [$meta, $terms, $sticky] = [$this->meta->digests('post', $ids), PostTerms::digests($ids), self::sticky()];
        foreach ($digests as $id => $digest) {
            $digests[$id] = md5("$digest " . ($meta[$id] ?? '') . ' ' . ($terms[$id] ?? '') . ' ' . isset($sticky[$id]));
        }
        return $digests;
    }

    private static function sticky(): array
    {
        return array_flip(array_map('intval', (array) get_option('sticky_posts', [])));
    }

    public function lock(string $type, string $id): void
    {
        global $wpdb;
        Database::lock($wpdb->posts, 'ID', (int) $id);
        Database::lock($wpdb->postmeta, 'post_id', (int) $id);
        Database::lock($wpdb->term_relationships, 'object_id', (int) $id);
    }

    public function read(string $type, array $ids): array
    {
        $rows = Database::rows('SELECT ID, ' . implode(', ', self::COLUMNS) . ' FROM ' . self::selection($ids), [$type]);
        [$meta, $terms, $sticky] = [$this->meta->read('post', $ids), PostTerms::read($ids), self::sticky()];
        $posts = [];
        foreach ($rows as $row) {
            $post = ['sticky' => isset($sticky[$row->ID])] + $meta[$row->ID];
            foreach (self::COLUMNS as $field => $column) {
                $post[$field] = in_array($field, self::INTEGERS, true) ? (int) $row->$column : (string) $row->$column;
            }
            $posts[$row->ID] = $post + array_map(fn ($map) => (object) $map, $terms[$row->ID]);
        }
        return $posts;
    }

    /** The post with this ID, if it is still of this type. It may be in the trash, or only reserved. */
    protected static function existing(string $type, ?string $id): ?\WP_Post
    {
        if (! post_type_exists($type) || in_array($type, self::NEVER_WRITTEN, true)) {
            throw new Refusal('unknown_type', "The bridge does not write posts of the type $type on this site.");
        }
        if ($id !== null) {
            wp_cache_delete((int) $id, 'posts');
        }
        $post = (int) $id > 0 ? get_post((int) $id) : null;
        return $post && $post->post_type === $type ? $post : null;
    }

    /** Gives a post its ID ahead of its content, so that posts can refer to each other. WordPress shows no auto-draft. */
    public static function reserve(string $type, ?string $id): string
    {
        $post = self::existing($type, $id);
        $columns = ['post_type' => $type, 'post_status' => 'auto-draft'];
        return (string) ($post->ID ?? PostRow::save(null, $columns, ['import_id' => (int) $id]));
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
        $before = self::existing($type, $id);
        if ($rows === null) {
            return;
        }
        if (in_array($rows['status'], ['trash', 'auto-draft'], true)) {
            throw new Refusal('unknown_status', "An item cannot have the status {$rows['status']}.");
        }
        if (! wp_resolve_post_date($rows['date'], $rows['dateGmt'])) {
            throw new Refusal('invalid_date', "The date {$rows['date']} does not exist.");
        }
        if (strlen($rows['slug']) > 200) {
            throw new Refusal('too_long', 'Its slug is longer than the 200 characters that WordPress stores.');
        }
        Serialized::refuseUnsafe($rows['content'], 'The content');
        Allowances::refuseCode($type, $before->ID ?? 0, $rows['meta']);
        Meta::refuseUnwritable($rows['meta']);
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        $this->check($type, $id, $rows);
        $before = self::existing($type, $id);
        if ($before && $before->post_status === 'trash') {
            wp_untrash_post($before->ID);
        }
        $columns = ['post_type' => $type];
        foreach (self::COLUMNS as $field => $column) {
            $columns[$column] = $rows[$field];
        }
        $columns['post_content'] = Plugin::signedByAll($rows['content']);
        $saved = PostRow::save($before->ID ?? null, $columns, array_filter([
            'post_category' => $type === 'post' ? $rows['terms']['category'] ?? [] : [],
            // Media has no trash to come back from, but takes its former ID if that is free.
            'import_id' => $before ? 0 : (int) $id,
        ]));
        PostTerms::replace($saved, $rows['terms'], $rows['labels']);
        $this->beforeMeta($saved, $rows);
        $meta = array_reduce(Plugin::all(), fn ($pairs, $plugin) => $plugin->signedMeta($saved, $pairs), $rows['meta']);
        $this->meta->replace('post', $saved, $meta, $before === null);
        $isSticky = isset(self::sticky()[$saved]);
        if ($rows['sticky'] && ! $isSticky) {
            stick_post($saved);
        } elseif (! $rows['sticky'] && $isSticky) {
            unstick_post($saved);
        }
        if ($type === 'custom_css') {
            self::pointThemeAtCss($rows['slug'], $saved);
        }
        foreach (Plugin::all() as $plugin) {
            $plugin->afterPost($saved, $type);
        }
        wp_after_insert_post($saved, $before !== null, $before);
        return (string) $saved;
    }

    protected function beforeMeta(int $id, array $rows): void
    {
    }

    public function remove(string $type, string $id): void
    {
        $post = self::existing($type, $id);
        foreach ($post ? Plugin::all() : [] as $plugin) {
            $plugin->beforeTrashing($post);
        }
        if ($post && ! wp_trash_post($post->ID)) {
            throw new Refusal('wordpress_refused', 'WordPress did not move it to the trash.');
        }
        foreach ($post ? Plugin::all() : [] as $plugin) {
            $plugin->afterTrashing($post);
        }
        if ($post && $type === 'custom_css') {
            self::pointThemeAtCss($post->post_name, -1);
        }
    }

    /** A theme remembers which post holds its CSS, and also that none does. */
    private static function pointThemeAtCss(string $theme, int $id): void
    {
        $mods = get_option("theme_mods_$theme");
        if (is_array($mods)) {
            update_option("theme_mods_$theme", array_replace($mods, ['custom_css_post_id' => $id]));
        }
    }
}
