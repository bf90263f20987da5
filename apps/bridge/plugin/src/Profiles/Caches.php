<?php

declare(strict_types=1);

namespace Galley\Bridge\Profiles;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Guards\Allowances;
use Galley\Bridge\Stores\Options;

/** Clears what plugins work out from content and settings, as their own screens would have done. */
final class Caches
{
    /** Rows of these kinds are written past the plugin that caches them. */
    private const BYPASSING_KINDS = ['row', 'table', 'language', 'translations'];

    /** @var array<string, string[]> */
    private array $names = [];

    /** @param array $requested What a repository's profiles name. Its options count only where the site allows them. */
    public function __construct(array $requested)
    {
        $requested['options'] = array_filter($requested['options'] ?? [], [Allowances::class, 'grantsOption']);
        foreach (['postMeta', 'options', 'transients', 'rewriteRulesAfter'] as $kind) {
            $this->names[$kind] = array_merge(BuiltIn::get('caches')[$kind] ?? [], $requested[$kind] ?? []);
        }
    }

    public function clearAfter(array $writes, array $outcomes): void
    {
        $isPost = fn ($outcome, $at) => $outcome['status'] === 'written' && $writes[$at]['kind'] === 'post';
        $this->clearMeta(array_column(array_filter($outcomes, $isPost, ARRAY_FILTER_USE_BOTH), 'id'));
        array_map('delete_option', array_filter(Options::namesFitting($this->names['options']), [Allowances::class, 'mayEverHandle']));
        $this->clearTransients();
        foreach (Plugin::all() as $plugin) {
            $plugin->afterWrites();
        }

        $shapesRoutes = fn ($write) => in_array($write['kind'], self::BYPASSING_KINDS, true)
            || Allowances::fitsAny(['named', ...$this->names['rewriteRulesAfter']], $write['type']);
        if (array_filter($writes, $shapesRoutes)) {
            update_option('rewrite_rules', '');
            wp_cache_flush();
        }
    }

    private function clearMeta(array $posts): void
    {
        global $wpdb;
        // These name an attachment's files.
        $keys = preg_grep('/^\s*_wp_/i', $this->names['postMeta'], PREG_GREP_INVERT);
        $sql = "SELECT DISTINCT post_id, meta_key FROM $wpdb->postmeta WHERE post_id IN (" . Database::idList($posts) . ')';
        $sql .= ' AND meta_key IN (' . Database::placeholders($keys) . ')';
        foreach ($posts && $keys ? Database::rows($sql, $keys) : [] as $row) {
            delete_post_meta((int) $row->post_id, wp_slash($row->meta_key));
        }
    }

    private function clearTransients(): void
    {
        $patterns = preg_grep('/\*/', $this->names['transients']);
        $stored = Options::namesFitting(array_map(fn ($pattern) => "_transient_$pattern", $patterns));
        $names = array_map(fn ($option) => substr($option, strlen('_transient_')), $stored);
        array_map('delete_transient', array_merge($names, array_diff($this->names['transients'], $patterns)));
        // An object cache holds transients where they cannot be listed.
        if ($patterns && wp_using_ext_object_cache()) {
            wp_cache_flush();
        }
    }
}
