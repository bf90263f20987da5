<?php

declare(strict_types=1);

/** Block posts of about 4 KB, each with a category, two tags, three meta rows and a link, in one transaction. */
function insert_posts(int $count): void
{
    global $wpdb;

    mt_srand(7);
    $vocabulary = array_map(fn (): string => base_convert((string) mt_rand(36 ** 2, 36 ** mt_rand(3, 6)), 10, 36), range(1, 4000));
    $paragraphs = array_map(function () use ($vocabulary): string {
        $words = array_map(fn (): string => $vocabulary[mt_rand(0, 3999)], range(1, 75));
        return "<!-- wp:paragraph -->\n<p>" . implode(' ', $words) . "</p>\n<!-- /wp:paragraph -->\n\n";
    }, range(1, 2000));
    $terms = fn (string $kind, int $many): array => array_map(fn (int $n): int => make_term($kind, "Term $n"), range(1, $many));
    [$categories, $tags] = [$terms('category', 20), $terms('post_tag', 100)];

    wp_defer_term_counting(true);
    $wpdb->query('START TRANSACTION');
    foreach (range(1, $count) as $n) {
        $content = implode(array_map(fn (): string => $paragraphs[mt_rand(0, 1999)], range(1, 9)));
        or_throw(wp_insert_post([
            'post_title' => "Post $n",
            'post_status' => 'publish',
            'post_date' => gmdate('Y-m-d H:i:s', 1_200_000_000 + $n * 3600),
            'post_content' => $content . '<a href="' . home_url('/post-1/') . '">The first</a>',
            'post_category' => [$categories[$n % 20]],
            'tags_input' => [$tags[$n % 100], $tags[$n * 7 % 99]],
            'meta_input' => ['teaser' => "About $n", 'minutes' => "$n min", 'share' => ['url' => home_url("/post-$n/"), 'on' => true]],
        ], true));
        if ($n % 500 === 0) {
            wp_cache_flush();
        }
    }
    wp_defer_term_counting(false);
    $wpdb->query('COMMIT');
}

/** Tools > Export, with its output thrown away. */
function export_posts(): void
{
    require_once ABSPATH . 'wp-admin/includes/export.php';
    ob_start(fn (): string => '', 1 << 20);
    export_wp();
    ob_end_clean();
}
