<?php

declare(strict_types=1);

namespace Galley\Bridge\Stores;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Database\Meta;
use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Http\Refusal;

/** The terms of a taxonomy, with their meta. `$type` is the taxonomy. */
class Terms implements Store
{
    protected Meta $meta;

    public function __construct(Meta $meta)
    {
        $this->meta = $meta;
    }

    private static function selection(string $condition): string
    {
        global $wpdb;
        return "$wpdb->terms t JOIN $wpdb->term_taxonomy x ON x.term_id = t.term_id WHERE x.taxonomy = %s AND $condition";
    }

    private static function selectionOf(array $ids): string
    {
        return self::selection('t.term_id IN (' . Database::idList($ids) . ')');
    }

    public function page(array $collection, string $after, int $limit): array
    {
        $from = self::selection("t.term_id > %d ORDER BY t.term_id LIMIT $limit");
        $rows = Database::rows("SELECT t.term_id, t.slug, x.parent FROM $from", [$collection['type'], (int) $after]);
        $ids = array_column($rows, 'term_id');
        $fingerprints = Database::inPortions($ids, fn ($some) => $this->fingerprints($collection['type'], $some));
        return array_map(fn ($row) => [
            'id' => (string) $row->term_id,
            'fingerprint' => $fingerprints[$row->term_id] ?? '',
            'slug' => $row->slug,
        ] + array_filter(['parent' => (int) $row->parent]), $rows);
    }

    public function fingerprints(string $type, array $ids): array
    {
        $columns = 't.name, t.slug, t.term_group, x.parent, x.description';
        $digests = Database::digests('t.term_id', $columns, self::selectionOf($ids), [$type]);
        $meta = $this->meta->digests('term', $ids);
        foreach ($digests as $id => $digest) {
            $digests[$id] = md5("$digest " . ($meta[$id] ?? ''));
        }
        return $digests;
    }

    public function lock(string $type, string $id): void
    {
        global $wpdb;
        foreach ([$wpdb->terms, $wpdb->term_taxonomy, $wpdb->termmeta] as $table) {
            Database::lock($table, 'term_id', (int) $id);
        }
    }

    public function read(string $type, array $ids): array
    {
        $columns = 't.term_id, t.name, t.slug, t.term_group, x.parent, x.description';
        $rows = Database::rows("SELECT $columns FROM " . self::selectionOf($ids), [$type]);
        $meta = $this->meta->read('term', $ids);
        $terms = [];
        foreach ($rows as $row) {
            $terms[$row->term_id] = [
                'name' => $row->name,
                'slug' => $row->slug,
                'parent' => (int) $row->parent,
                'group' => (int) $row->term_group,
                'description' => $row->description,
            ] + $meta[$row->term_id];
        }
        return $terms;
    }

    public function check(string $type, ?string $id, ?array $rows): void
    {
        if (! taxonomy_exists($type)) {
            throw new Refusal('unknown_type', "This site has no taxonomy $type.");
        }
        $defaultOption = $type === 'category' ? 'default_category' : "default_term_$type";
        if ($rows === null && (int) $id === (int) get_option($defaultOption)) {
            throw new Refusal('default_term', "It is the site's default term, which WordPress does not delete.");
        }
        if ($rows !== null && (trim($rows['name']) === '' || mb_strlen($rows['name']) > 200)) {
            throw new Refusal('invalid_name', 'Its name is blank, or longer than the 200 characters that WordPress stores.');
        }
        Serialized::refuseUnsafe($rows['description'] ?? null, 'The description');
        Meta::refuseUnwritable(array_merge($rows['meta'] ?? [], ...array_column($rows['entries'] ?? [], 'meta')));
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        $this->check($type, $id, $rows);
        global $wpdb;
        $parent = $rows['parent'] && term_exists($rows['parent']) ? $rows['parent'] : 0;
        $fields = wp_slash(['name' => $rows['name'], 'parent' => $parent, 'description' => $rows['description']]);
        $exact = ['name' => $rows['name'], 'slug' => $rows['slug'], 'term_group' => $rows['group'] ?? 0];
        $exists = $id !== null && get_term((int) $id, $type) instanceof \WP_Term;
        $hook = $exists ? 'wp_update_term_data' : 'wp_insert_term_data';

        // WordPress checks a slug against the terms as they are now, which would stop two terms from trading slugs.
        // So it gets a random slug to check, and this filter puts the real one back.
        $restoreOnce = function (array $data) use ($hook, $exact, &$restoreOnce): array {
            remove_filter($hook, $restoreOnce, PHP_INT_MAX);
            return $exact + $data;
        };
        add_filter($hook, $restoreOnce, PHP_INT_MAX);
        $fields['slug'] = 'galley-' . wp_generate_uuid4();
        $saved = $exists ? wp_update_term((int) $id, $type, $fields) : wp_insert_term($fields['name'], $type, $fields);
        remove_filter($hook, $restoreOnce, PHP_INT_MAX);
        Refusal::onError($saved);

        $columns = ['description' => $rows['description'], 'parent' => $rows['parent']];
        $changed = $wpdb->update($wpdb->term_taxonomy, $columns, ['term_taxonomy_id' => $saved['term_taxonomy_id']]);
        Database::check($changed !== false);
        if ($changed) {
            clean_term_cache($saved['term_id'], $type);
        }
        $this->meta->replace('term', (int) $saved['term_id'], $rows['meta']);
        return (string) $saved['term_id'];
    }

    public function remove(string $type, string $id): void
    {
        $removed = $type === 'nav_menu' ? wp_delete_nav_menu((int) $id) : wp_delete_term((int) $id, $type);
        Refusal::onError($removed);
        if ($removed === 0) {
            throw new Refusal('wordpress_refused', "It is the site's default term, which WordPress does not delete.");
        }
    }
}
