<?php

declare(strict_types=1);

/** The published posts and pages, other than the front page, in an order that is the same on both sites. */
function shown_posts(): array
{
    $types = array_diff(get_post_types(['public' => true, 'exclude_from_search' => false]), ['attachment']);
    $posts = get_posts(['post_type' => $types, 'numberposts' => -1, 'has_password' => false]);
    $posts = array_filter($posts, fn ($post) => $post->ID != get_option('page_on_front') && !str_contains($post->post_name, 'decoy'));
    usort($posts, fn ($one, $other) => md5($one->post_name) <=> md5($other->post_name));
    return $posts;
}

/** Gives a site posts, pictures and terms of its own, under the IDs that the other site's content will have. */
function make_decoys(): void
{
    global $wpdb;

    foreach (range(1, 30) as $n) {
        $topic = make_term('category', "Decoy topic $n");
        if ($n % 3 === 0) {
            make_image("decoy-$n.png", 40, 30);
        } else {
            make_post(['post_title' => "Decoy $n", 'post_type' => 'post', 'post_category' => [$topic]]);
        }
    }
    $wpdb->query("UPDATE $wpdb->posts SET post_date = '2001-01-01 00:00:00'");
}

/** What editors and visitors do on one site alone. `$share` picks the posts. */
function work_alone(string $word, int $share): void
{
    global $wpdb;

    $posts = shown_posts();
    foreach (array_filter($posts, fn ($at) => $at % 6 === $share, ARRAY_FILTER_USE_KEY) as $at => $post) {
        $reword = fn ($text) => preg_replace('/(?<=[a-z]{2} )[a-z]{3,}(?= [a-z]{2,} [a-z]{2,} )/', $word, $text, 1);
        $change = [
            ['post_content' => $reword($post->post_content)],
            ['post_content' => "<p>An opening by $word.</p>\n\n$post->post_content", 'post_title' => "$post->post_title, $word"],
            ['post_content' => preg_replace('#<img [^>]*>|<p>[^<]*</p>#', '', $post->post_content, 2)],
            ['post_content' => $reword($post->post_content) . "\n\n[gallery]"],
        ][intdiv($at, 6) % 4];
        $wpdb->update($wpdb->posts, $change + ['post_modified' => gmdate('Y-m-d H:i:s')], ['ID' => $post->ID]);
        foreach (get_post_meta($post->ID) as $key => [$value]) {
            if (str_starts_with($value, '[{')) {
                update_post_meta($post->ID, $key, wp_slash($reword($value)));
            }
        }
        if (metadata_exists('post', $post->ID, '_stock_status')) {
            update_post_meta($posts[$at + 1]->ID ?? $post->ID, '_stock_status', 'outofstock');
        }
    }
    foreach (array_slice($posts, $share, 15) as $post) {
        $text = "[gallery] is what $word sees. Warning: odd in x.php on line 3. <a href=\"/nowhere/\">Look</a>";
        wp_insert_comment(['comment_post_ID' => $post->ID, 'comment_author' => $word, 'comment_content' => $text]);
    }
    $topics = get_terms(['taxonomy' => 'category', 'fields' => 'ids', 'orderby' => 'count', 'order' => 'DESC', 'number' => 3]);
    foreach (['first', 'second', 'third'] as $nth) {
        $fields = ['post_title' => "The $nth decoy news of $word", 'post_content' => "Only $word has the $nth story."];
        $fields += ['post_type' => 'post', 'post_date' => gmdate('Y-m-d H:i:s', time() - DAY_IN_SECONDS), 'post_category' => $topics];
        make_post($fields + ['tags_input' => [$word]], ['_thumbnail_id' => make_image("$word-$nth.png", 160, 120)]);
    }
    make_post(['post_title' => "A decoy page of $word", 'post_content' => 'Not shipped.']);
}

/** The shortcodes that go wrong on the way to another site, by the name of the fault. */
function lasting_faults(): array
{
    $uploads = wp_get_upload_dir();
    foreach (['made.css' => 'p { color: red }', 'made.png' => 'picture', 'made.pdf' => 'file'] as $name => $bytes) {
        file_put_contents("{$uploads['basedir']}/$name", $bytes);
    }
    update_option('acme_form', '1');
    update_option('acme_hours', 'Open from nine to five');
    $topic = make_term('category', 'Bread');
    $quoted = make_post(['post_title' => 'Best decoy bread in town', 'post_type' => 'post', 'post_category' => [$topic]]);
    $relative = fn ($html) => '[acme_raw html="' . base64_encode($html) . '"]';
    return [
        'id_of_post' => "[acme_quote source=\"$quoted\"]",
        'id_of_picture' => '[acme_photo of="' . make_image('van.png', 160, 120) . '"]',
        'id_of_link' => "[acme_button page_id=\"$quoted\"]",
        'id_of_term' => "[acme_list topic=\"$topic\"]",
        'form_in_option' => '[acme_form]',
        'text_in_option' => '[acme_hours]',
        'bare_shortcode' => '[acme_new]',
        'source_address' => $relative('<a href="' . home_url('/') . '">Home</a>'),
        'stylesheet_file' => $relative('<link rel="stylesheet" href="/wp-content/uploads/made.css">'),
        'picture_file' => $relative('<img src="/wp-content/uploads/made.png">'),
        'dead_link' => $relative('<a href="/wp-content/uploads/made.pdf">Menu</a>'),
        'link_to_unshipped' => $relative('<a href="/a-decoy-page-of-zebra/">Soon</a>'),
    ];
}
