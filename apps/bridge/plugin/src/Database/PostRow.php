<?php

declare(strict_types=1);

namespace Galley\Bridge\Database;

use Galley\Bridge\Http\Refusal;

/** Saves a row of the posts table through WordPress, so that hooks run, yet with exactly the values given. */
final class PostRow
{
    public static function save(?int $id, array $columns, array $extra = []): int
    {
        $restoreColumns = function (array $data, array $given) use ($columns): array {
            if (empty($given['galley_exact'])) {
                return $data;
            }
            // WordPress decides whether a scheduled post is due, and dates a published post that has no GMT date.
            $leftToWordPress = ($columns['post_status'] ?? '') === 'future' ? ['post_status'] : [];
            if (($columns['post_date_gmt'] ?? '') === '0000-00-00 00:00:00') {
                $leftToWordPress[] = 'post_date_gmt';
            }
            return wp_slash(array_diff_key($columns, array_flip($leftToWordPress))) + $data;
        };
        $filters = [
            'wp_insert_post_data' => $restoreColumns,
            'wp_insert_attachment_data' => $restoreColumns,
            'wp_insert_post_empty_content' => '__return_false',
            // Galley has chosen the slug, so WordPress can skip its two queries for a unique one.
            'pre_wp_unique_post_slug' => fn ($override, $slug) => $slug === ($columns['post_name'] ?? null) ? $slug : $override,
            'add_trashed_suffix_to_trashed_posts' => '__return_false',
        ];
        $before = $id === null ? null : get_post($id);
        $kept = $before ? ['ID' => $id, 'to_ping' => $before->to_ping, 'pinged' => $before->pinged] : [];
        foreach ($filters as $hook => $filter) {
            add_filter($hook, $filter, PHP_INT_MAX, 2);
        }
        // A new post's terms are counted as it gets them, so this hook would only look them up again.
        $wasUnhooked = $id === null && remove_action('transition_post_status', '_update_term_count_on_transition_post_status');
        try {
            $saved = wp_insert_post(wp_slash($columns + $extra + $kept + ['galley_exact' => true]), true, false);
        } finally {
            if ($wasUnhooked) {
                add_action('transition_post_status', '_update_term_count_on_transition_post_status', 10, 3);
            }
            foreach ($filters as $hook => $filter) {
                remove_filter($hook, $filter, PHP_INT_MAX);
            }
        }
        Refusal::onError($saved);
        return $saved;
    }
}
