<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Http\Refusal;
use Galley\Bridge\Stores\Terms;

/** A language is a term for posts, and a twin of it for terms. */
final class PolylangLanguages extends Terms
{
    private const TWINS = 'term_language';

    private static function twinOf(?string $id): ?\WP_Term
    {
        $language = $id === null ? null : get_term((int) $id, 'language');
        return $language instanceof \WP_Term ? (get_term_by('slug', "pll_$language->slug", self::TWINS) ?: null) : null;
    }

    public function put(string $type, ?string $id, array $rows): string
    {
        $twin = self::twinOf($id) ?? get_term_by('slug', "pll_{$rows['slug']}", self::TWINS);
        $saved = parent::put('language', $id, $rows);
        $fields = wp_slash(['name' => $rows['name'], 'slug' => "pll_{$rows['slug']}"]);
        Refusal::onError($twin
            ? wp_update_term($twin->term_id, self::TWINS, $fields)
            : wp_insert_term($fields['name'], self::TWINS, $fields));
        return $saved;
    }

    public function remove(string $type, string $id): void
    {
        $twin = self::twinOf($id);
        parent::remove('language', $id);
        if ($twin) {
            parent::remove(self::TWINS, (string) $twin->term_id);
        }
    }
}
