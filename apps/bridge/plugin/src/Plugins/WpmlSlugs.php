<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Guards\Serialized;
use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Stores\NamedValues;

/** The translations of post types' and taxonomies' slugs, which WPML keeps among its strings. */
final class WpmlSlugs extends NamedValues
{
    private const NAME = '/^URL .*slug/';
    private const COMPLETE = 10;

    private static function table(string $name): string
    {
        return $GLOBALS['wpdb']->prefix . "icl_$name";
    }

    /** @return array<string, object> By name. String Translation is an add-on, so its tables may be missing. */
    private static function strings(): array
    {
        $sql = 'SELECT * FROM ' . self::table('strings')
            . " WHERE context IN ('WordPress', 'default') AND name LIKE %s ORDER BY id DESC";
        return Database::hasTable('icl_strings') ? array_column(Database::rows($sql, ['URL %slug%']), null, 'name') : [];
    }

    protected function names(array $collection): array
    {
        return array_keys(self::strings());
    }

    public function lock(string $type, string $id): void
    {
    }

    public function read(string $type, array $ids): array
    {
        $found = [];
        foreach (array_intersect_key(self::strings(), array_flip($ids)) as $name => $string) {
            $sql = 'SELECT language, value FROM ' . self::table('string_translations') . ' WHERE string_id = %d ORDER BY language';
            $translations = array_filter(array_column(Database::rows($sql, [$string->id]), 'value', 'language'), 'is_string');
            $value = ['context' => $string->context, 'language' => $string->language, 'slug' => $string->value];
            $found[$name] = ['name' => $name, 'value' => serialize($value + ['translations' => $translations])];
        }
        return $found;
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        global $wpdb;
        $name = $rows['name'];
        $value = (array) Serialized::unserializeOrRefuse((string) $rows['value'], $name);
        if (! preg_match(self::NAME, $name) || ! Database::hasTable('icl_strings')) {
            throw new Refusal('unknown_string', 'It is not a slug, or this site lacks WPML String Translation.');
        }
        if ($id !== null) {
            $this->remove($type, $id);
        }
        $string = ['name' => $name, 'context' => $value['context'], 'language' => $value['language'], 'value' => $value['slug']];
        $string += ['status' => self::COMPLETE, 'domain_name_context_md5' => md5($value['context'] . $name)];
        Database::check($wpdb->insert(self::table('strings'), Database::onlyColumnsOf(self::table('strings'), $string)) !== false);
        $common = ['string_id' => $wpdb->insert_id, 'status' => self::COMPLETE];
        foreach ($value['translations'] ?? [] as $language => $slug) {
            $row = ['language' => $language, 'value' => $slug] + $common;
            Database::check($wpdb->insert(self::table('string_translations'), $row) !== false);
        }
        return $name;
    }

    public function remove(string $type, string $id): void
    {
        $string = (int) (self::strings()[$id]->id ?? 0);
        Database::run('DELETE FROM ' . self::table('string_translations') . " WHERE string_id = $string");
        Database::run('DELETE FROM ' . self::table('strings') . " WHERE id = $string");
    }
}
