<?php

declare(strict_types=1);

namespace Galley\Bridge\Profiles;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Guards\Allowances;
use Galley\Bridge\Site\SiteInfo;
use Galley\Bridge\Stores\Options;

/** Clears what plugins work out from content and settings, as their own screens would have done. */
final class Caches
{
    /** Rows of these kinds are written past the plugin that caches them. */
    private const BYPASSING_KINDS = ['row', 'table', 'language', 'translations'];

    /** @var array<string, string[]> */
    private array $names = [];
    private array $requested;

    /** @param array $requested What a repository's profiles name. Its options count only where the site allows them. */
    public function __construct(array $requested)
    {
        $requested['options'] = array_filter($requested['options'] ?? [], [Allowances::class, 'grantsOption']);
        $this->requested = $requested;
    }

    /** A plugin's meta is cleared even while the plugin is off, since it would be stale once that is on again. */
    private function gatherNames(): void
    {
        $isPresent = fn (array $caches) => array_filter($caches['signs'], [SiteInfo::class, 'shows']);
        $present = array_filter(BuiltIn::get('caches'), $isPresent);
        foreach (['postMeta', 'options', 'transients', 'rewriteRulesAfter'] as $kind) {
            $builtIn = array_column($kind === 'postMeta' ? BuiltIn::get('caches') : $present, $kind);
            $this->names[$kind] = array_merge($this->requested[$kind] ?? [], ...$builtIn);
        }
    }

    public function clearAfter(array $writes, array $outcomes): void
    {
        $this->gatherNames();
        $written = [];
        foreach ($outcomes as $at => $outcome) {
            if ($outcome['status'] === 'written') {
                $written[] = ['id' => $outcome['id']] + $writes[$at];
            }
        }
        $this->clearMeta(array_column(array_filter($written, fn ($write) => $write['kind'] === 'post'), 'id'));
        array_map('delete_option', array_filter(Options::namesFitting($this->names['options']), [Allowances::class, 'mayEverHandle']));
        $this->clearTransients();
        foreach (Plugin::all() as $plugin) {
            $plugin->afterWrites($written);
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
