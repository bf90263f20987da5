<?php

declare(strict_types=1);

const FIXED_POST_DATE = '2024-03-01 10:00:00';

/** Takes the fields of wp_insert_post(), unslashed. Text is stored byte for byte, and each meta key gets one row. */
function make_post(array $fields, array $meta = []): int
{
    global $wpdb;

    $fields += ['post_type' => 'page', 'post_status' => 'publish', 'post_date' => FIXED_POST_DATE];
    $id = or_throw(wp_insert_post(wp_slash($fields), true));

    // Filters on save trim titles, repair entities and add rel="noopener".
    $text = array_intersect_key($fields, array_flip(['post_title', 'post_content', 'post_excerpt']));
    if ($text && $wpdb->update($wpdb->posts, $text, ['ID' => $id]) === false) {
        throw new RuntimeException("Cannot store the text of post $id: $wpdb->last_error");
    }
    clean_post_cache($id);

    // Without these, a ping flag that a test finds can only have come from the product.
    delete_post_meta($id, '_pingme');
    delete_post_meta($id, '_encloseme');

    foreach ($meta as $key => $value) {
        // wp_slash() skips the strings inside objects, which WordPress nonetheless unslashes.
        $slashed = map_deep($value, fn (mixed $leaf): mixed => is_string($leaf) ? addslashes($leaf) : $leaf);
        add_post_meta($id, wp_slash((string) $key), $slashed);
    }
    return $id;
}

/** Finds a post by its slug path, such as `about/team`. */
function find_post(string $path, string $type = 'page'): ?WP_Post
{
    // Given a string, WordPress would match attachments as well.
    return get_page_by_path($path, OBJECT, [$type]);
}
