<?php

/**
 * Millrace Bakery, a fictional business whose site uses every kind of content that Galley carries.
 * It is built with the functions of test/harness/php/content/.
 */

declare(strict_types=1);

namespace SampleSite;

foreach (glob(__DIR__ . '/sample/*.php') as $part) {
    require_once $part;
}

function fill(): void
{
    // Links and GMT dates depend on these, so they come before any content.
    update_option('timezone_string', 'Europe/London');
    $GLOBALS['wp_rewrite']->set_permalink_structure('/%year%/%monthnum%/%postname%/');
    delete_option('rewrite_rules');

    $media = add_media();
    $categories = add_categories();
    $pages = add_pages($media, $categories);
    add_posts($media, $categories, $pages);
    add_recipes($media, $pages);
    add_templates(add_navigation($pages, $categories));
    add_classic_menu($pages, $categories);
    add_global_styles();
    add_custom_css($pages);

    $settings = [
        'blogname' => 'Millrace Bakery',
        'blogdescription' => 'Slow bread from the old mill',
        'date_format' => 'j F Y',
        'posts_per_page' => 6,
        'show_on_front' => 'page',
        'page_on_front' => $pages['home'],
        'page_for_posts' => $pages['journal'],
        'site_icon' => $media['icon'],
        'site_logo' => $media['logo'],
    ];
    foreach ($settings as $name => $value) {
        update_option($name, $value);
    }
}
