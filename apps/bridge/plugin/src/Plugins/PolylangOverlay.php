<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Database\Database;
use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Profiles\Overlay;

/** Polylang gives a post a term of `language`, and a term one of `term_language`. */
final class PolylangOverlay implements Overlay
{
    private const TAXONOMIES = ['post' => ['language', ''], 'term' => ['term_language', 'pll_']];

    public function field(): string
    {
        return 'language';
    }

    public function values(string $owner, string $type, array $ids): array
    {
        global $wpdb;
        [$taxonomy, $prefix] = self::TAXONOMIES[$owner];
        $rows = Database::rows("SELECT r.object_id, t.slug FROM $wpdb->term_relationships r
            JOIN $wpdb->term_taxonomy x ON x.term_taxonomy_id = r.term_taxonomy_id
            JOIN $wpdb->terms t ON t.term_id = x.term_id
            WHERE x.taxonomy = %s AND r.object_id IN (" . Database::idList($ids) . ')', [$taxonomy]);
        return array_map(fn ($slug) => substr($slug, strlen($prefix)), array_column($rows, 'slug', 'object_id'));
    }

    private function termFor(string $owner, string $language): int
    {
        [$taxonomy, $prefix] = self::TAXONOMIES[$owner];
        $term = get_term_by('slug', $prefix . $language, $taxonomy);
        if (! $term) {
            throw new Refusal('missing_language', "This site lacks the language $language. Apply plugin_polylang too.");
        }
        return $term->term_id;
    }

    public function check(string $owner, $value): void
    {
        if ($value !== null) {
            $this->termFor($owner, $value);
        }
    }

    public function set(string $owner, string $type, int $id, $value): void
    {
        $terms = $value === null ? [] : [$this->termFor($owner, $value)];
        Refusal::onError(wp_set_object_terms($id, $terms, self::TAXONOMIES[$owner][0]));
    }
}
