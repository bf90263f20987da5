<?php

declare(strict_types=1);

/** Makes an export this site's own content, under the export's IDs. Drawn pictures stand in for its media. */
function load_wxr(string $file): void
{
    global $wpdb;

    $text = ltrim((string) file_get_contents($file));
    $channel = simplexml_load_string($text, null, LIBXML_NOCDATA | LIBXML_NOERROR | 1)->channel;
    $localize = wxr_localizer($text, (string) $channel->children('wp', true)->base_blog_url);
    foreach (['posts', 'postmeta', 'term_relationships', 'comments'] as $table) {
        $wpdb->query("DELETE FROM {$wpdb->$table}");
    }
    $wpdb->query('START TRANSACTION');
    load_wxr_terms($channel->children('wp', true));
    foreach ($channel->item as $item) {
        load_wxr_item($item, $localize);
    }
    foreach (get_taxonomies() as $taxonomy) {
        wp_update_term_count_now(get_terms(['taxonomy' => $taxonomy, 'fields' => 'tt_ids', 'hide_empty' => false]), $taxonomy);
    }
    $wpdb->query('COMMIT');
    wp_cache_flush();
    $menus = wp_get_nav_menus(['orderby' => 'count', 'order' => 'DESC']);
    set_theme_mod('nav_menu_locations', $menus ? array_map(fn () => $menus[0]->term_id, get_registered_nav_menus()) : []);
    $front = get_page_by_path('home');
    update_option('show_on_front', $front ? 'page' : 'posts');
    update_option('page_on_front', $front->ID ?? 0);
}

function wxr_localizer(string $text, string $home): callable
{
    preg_match('#attachment_url>(?:<!\[CDATA\[)?(https?://.*?)/\d{4}/\d\d/#', $text, $uploads);
    $swaps = array_filter([$uploads[1] ?? '' => content_url('uploads'), $home => home_url()], 'strlen', ARRAY_FILTER_USE_KEY);
    foreach ($swaps as $from => $to) {
        $swaps[addcslashes($from, '/')] = addcslashes($to, '/');
    }
    return fn ($value) => map_deep($value, fn ($leaf) => is_string($leaf) ? strtr($leaf, $swaps) : $leaf);
}

function load_wxr_terms(SimpleXMLElement $wp): void
{
    global $wpdb;

    $rows = [];
    foreach ($wp->category as $one) {
        $rows[] = [$one->term_id, 'category', $one->category_nicename, $one->cat_name];
    }
    foreach ($wp->tag as $one) {
        $rows[] = [$one->term_id, 'post_tag', $one->tag_slug, $one->tag_name];
    }
    foreach ($wp->term as $one) {
        $rows[] = [$one->term_id, $one->term_taxonomy, $one->term_slug, $one->term_name];
    }
    foreach ($rows as [$id, $taxonomy, $slug, $name]) {
        if (!taxonomy_exists("$taxonomy") || term_exists("$slug", "$taxonomy")) {
            continue;
        }
        $isTaken = $wpdb->get_var("SELECT 1 FROM $wpdb->terms WHERE term_id = " . (int) $id);
        $wpdb->insert($wpdb->terms, ['term_id' => $isTaken ? 0 : (int) $id, 'slug' => "$slug", 'name' => "$name"]);
        $wpdb->insert($wpdb->term_taxonomy, ['term_id' => $wpdb->insert_id, 'taxonomy' => "$taxonomy", 'description' => '']);
    }
    wp_cache_flush();
}

function load_wxr_item(SimpleXMLElement $item, callable $localize): void
{
    global $wpdb;

    $wp = $item->children('wp', true);
    [$id, $type] = [(int) $wp->post_id, "$wp->post_type"];
    if (!post_type_exists($type) || str_starts_with($type, 'shop_') || get_post($id)) {
        return;
    }
    $wpdb->insert($wpdb->posts, [
        'ID' => $id, 'post_type' => $type, 'post_title' => "$item->title", 'post_name' => "$wp->post_name", 'post_author' => 1,
        'post_status' => "$wp->status", 'post_date' => "$wp->post_date", 'post_date_gmt' => "$wp->post_date_gmt",
        'post_modified' => "$wp->post_date", 'post_modified_gmt' => "$wp->post_date_gmt", 'post_parent' => (int) $wp->post_parent,
        'post_content' => $localize((string) $item->children('content', true)->encoded), 'menu_order' => (int) $wp->menu_order,
        'post_excerpt' => $localize((string) $item->children('excerpt', true)->encoded), 'post_password' => "$wp->post_password",
        'comment_status' => "$wp->comment_status", 'to_ping' => '', 'pinged' => '', 'post_content_filtered' => '',
    ]);
    foreach ($wp->postmeta as $row) {
        $value = is_serialized("$row->meta_value") ? @unserialize("$row->meta_value") : "$row->meta_value";
        if (!preg_match('/^_wp_attach(ed_file|ment_metadata)|^_elementor_(css|element_cache)/', "$row->meta_key")) {
            $stored = maybe_serialize(str_contains("$row->meta_value", 'O:') ? "" : $localize($value));
            $wpdb->insert($wpdb->postmeta, ['post_id' => $id, 'meta_key' => "$row->meta_key", 'meta_value' => $stored]);
        }
    }
    foreach ($item->category as $term) {
        wp_set_object_terms($id, "{$term['nicename']}", "{$term['domain']}", true);
    }
    if ($type === 'attachment') {
        draw_wxr_file($id, preg_replace('#^.*?(\d{4}/\d\d/)|^.*/#', '$1', trim("$wp->attachment_url")));
    }
}

function draw_wxr_file(int $id, string $path): void
{
    global $wpdb;

    $file = wp_get_upload_dir()['basedir'] . "/$path";
    $type = (string) wp_check_filetype($file)['type'];
    if ($type === '') {
        $wpdb->delete($wpdb->posts, ['ID' => $id]);
        return;
    }
    wp_mkdir_p(dirname($file));
    $isImage = preg_match('/\.(jpe?g|png|gif|webp)$/i', $path);
    $image = imagecreatetruecolor(160, 120);
    imagefill($image, 0, 0, crc32($path) & 0xffffff);
    file_put_contents($file, $isImage ? encode_image($image, $path) : str_repeat(md5($path), 20));
    $wpdb->update($wpdb->posts, ['post_mime_type' => $type], ['ID' => $id]);
    clean_post_cache($id);
    update_attached_file($id, $file);
    wp_update_attachment_metadata($id, $isImage ? wp_generate_attachment_metadata($id, $file) : []);
}
