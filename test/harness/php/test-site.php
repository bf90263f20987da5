<?php

/**
 * Plugin Name: Test site
 * Description: Registers sample content types, and records mail and HTTP requests instead of sending them.
 */

declare(strict_types=1);

namespace TestSite;

use WP_Error;

define('TEST_SITE_HARNESS', dirname(ABSPATH) . '/harness');

/** How far above TEST_SITE_FIRST_ID each table starts, so that an ID of one kind never passes for another. */
const ID_OFFSETS = ['posts' => 0, 'terms' => 100000, 'term_taxonomy' => 200000, 'users' => 300000];

function register_content_types(): void
{
    register_taxonomy('cuisine', 'recipe', [
        'labels' => ['name' => 'Cuisines', 'singular_name' => 'Cuisine'],
        'public' => true,
        'hierarchical' => true,
        'show_in_rest' => true,
        'rewrite' => ['slug' => 'cuisine', 'with_front' => false, 'hierarchical' => true],
    ]);
    register_post_type('recipe', [
        'labels' => ['name' => 'Recipes', 'singular_name' => 'Recipe'],
        'public' => true,
        'has_archive' => true,
        'show_in_rest' => true,
        'supports' => ['title', 'editor', 'excerpt', 'author', 'thumbnail', 'custom-fields', 'revisions'],
        'rewrite' => ['slug' => 'recipes', 'with_front' => false],
    ]);
    register_nav_menus(['header' => 'Header', 'footer' => 'Footer']);
}

function record_outgoing(string $line): void
{
    file_put_contents(TEST_SITE_HARNESS . '/outgoing.log', strtr($line, "\r\n", '  ') . "\n", FILE_APPEND);
}

/** An answer from an earlier filter stands: that plugin has already kept the message from being sent. */
function intercept_mail(?bool $answer, array $mail): bool
{
    if ($answer === null) {
        record_outgoing('mail ' . implode(',', (array) $mail['to']) . " {$mail['subject']}");
    }
    return $answer ?? true;
}

function intercept_http(mixed $answer, array $request, string $url): mixed
{
    if ($answer !== false) {
        return $answer;
    }
    record_outgoing("http {$request['method']} $url");
    return new WP_Error('http_request_not_executed', 'A test site sends no requests.');
}

add_action('init', register_content_types(...));
add_filter('pre_wp_mail', intercept_mail(...), PHP_INT_MAX, 2);
add_filter('pre_http_request', intercept_http(...), PHP_INT_MAX, 3);

// Opening wp-admin would otherwise look for updates, and put that among the outgoing requests.
remove_action('admin_init', '_maybe_update_core');
remove_action('admin_init', '_maybe_update_plugins');
remove_action('admin_init', '_maybe_update_themes');
