<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Database\OptionRow;
use Galley\Bridge\Guards\SideEffects;
use Galley\Bridge\Profiles\Plugin;

/** Yoast prints from its table of indexables, which it fills as a post is inserted: before Galley has written terms and meta. */
final class Yoast extends Plugin
{
    private const TERMS_OPTION = 'wpseo_taxonomy_meta';
    private const TITLES_OPTION = 'wpseo_titles';

    /** @var array<int, mixed> */
    private array $termsBefore = [];
    private bool $hasIndexables = false;

    public function id(): string
    {
        return 'yoast';
    }

    public function beforeWrites(bool $isCarried): void
    {
        if (defined('WPSEO_VERSION')) {
            $this->termsBefore = self::dataByTerm();
        }
        $this->hasIndexables = function_exists('YoastSEO') && Database::hasTable('yoast_indexable');
        if ($this->hasIndexables) {
            // Yoast works out a post's breadcrumbs once in a request, so its first look must be at the finished post.
            SideEffects::unhookMethods([YoastIndexables::WATCHERS['post'] . '::build_indexable']);
        }
    }

    public function afterPost(int $id, string $type): void
    {
        if ($this->hasIndexables) {
            YoastIndexables::renew('post', [$id]);
        }
    }

    public function afterTrashing(\WP_Post $post): void
    {
        $this->afterPost($post->ID, $post->post_type);
    }

    public function afterWrites(array $writes): void
    {
        if (! $writes || ! defined('WPSEO_VERSION')) {
            return;
        }
        $images = self::idsIn(array_filter($writes, fn ($write) => $write['type'] === 'attachment'), 'post');
        $options = self::idsIn($writes, 'option');
        $this->emptyLogoCaches($images, in_array(self::TITLES_OPTION, $options, true));
        if (! $this->hasIndexables || ! class_exists('WPSEO_Options') || ! class_exists('WPSEO_Sitemaps_Cache')) {
            return;
        }
        \WPSEO_Options::clear_cache();
        $terms = [...self::idsIn($writes, 'term'), ...(in_array(self::TERMS_OPTION, $options, true) ? $this->changedTerms() : [])];
        YoastIndexables::renew('term', $terms);
        YoastIndexables::outdateUsersOf($images);
        if ($options) {
            YoastIndexables::outdateArchives();
        }
        \WPSEO_Sitemaps_Cache::clear();
        \WPSEO_Sitemaps_Cache::clear_queued();
    }

    private static function dataByTerm(): array
    {
        return array_replace([], ...array_values(array_filter(OptionRow::asArray(self::TERMS_OPTION), 'is_array')));
    }

    /** @return int[] */
    private function changedTerms(): array
    {
        [$before, $after] = [$this->termsBefore, self::dataByTerm()];
        return array_filter(array_keys($before + $after), fn ($id) => ($before[$id] ?? null) !== ($after[$id] ?? null));
    }

    /** Yoast keeps each logo's address and size beside its ID, and looks them up again only when they are empty. */
    private function emptyLogoCaches(array $images, bool $haveSettingsChanged): void
    {
        global $wpdb;
        if (! $images && ! $haveSettingsChanged) {
            return;
        }
        $stored = OptionRow::raw(self::TITLES_OPTION);
        $titles = $emptied = OptionRow::asArray(self::TITLES_OPTION);
        foreach (['company_logo', 'person_logo'] as $logo) {
            $isWritten = in_array((string) ($titles["{$logo}_id"] ?? ''), $images, true);
            if (! empty($titles["{$logo}_meta"]) && ($haveSettingsChanged || $isWritten)) {
                $emptied["{$logo}_meta"] = false;
            }
        }
        if ($emptied !== $titles) {
            // Past Yoast's validation, which would add its defaults, and never over a save that came in between.
            $sql = "UPDATE $wpdb->options SET option_value = %s WHERE option_name = %s AND option_value = %s";
            Database::run($sql, [serialize($emptied), self::TITLES_OPTION, $stored]);
            OptionRow::clearCache(self::TITLES_OPTION);
        }
    }
}
