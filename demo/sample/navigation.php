<?php

declare(strict_types=1);

namespace SampleSite;

function add_navigation(array $pages, array $categories): int
{
    $page = fn (string $name): array => [
        'label' => get_post($pages[$name])->post_title,
        'type' => 'page',
        'id' => $pages[$name],
        'url' => get_permalink($pages[$name]),
        'kind' => 'post-type',
    ];
    $link = fn (array $attributes): string => block('navigation-link', $attributes);
    $news = [
        'label' => 'News',
        'type' => 'category',
        'id' => $categories['news'],
        'url' => get_category_link($categories['news']),
        'kind' => 'taxonomy',
    ];

    return make_post([
        'post_type' => 'wp_navigation',
        'post_title' => 'Main navigation',
        'post_name' => 'main-navigation',
        'post_content' => blocks(
            block('navigation-submenu', $page('breads'), $link($page('wholesale'))),
            block('navigation-submenu', $page('about'), blocks($link($page('flour')), $link($page('stones')))),
            block('navigation-submenu', $page('journal'), $link($news)),
            $link(['label' => 'Recipes', 'url' => get_post_type_archive_link('recipe'), 'kind' => 'custom']),
            $link($page('visit'))
        ),
    ]);
}

function add_classic_menu(array $pages, array $categories): void
{
    $menu = make_menu('Footer links', [
        ['post' => $pages['about'], 'children' => [
            ['post' => $pages['flour'], 'children' => [['post' => $pages['stones']]]],
        ]],
        ['term' => $categories['news']],
        ['archive' => 'recipe', 'title' => 'Recipes'],
        ['url' => home_url('/feed/'), 'title' => 'Feed', 'classes' => 'feed-link'],
        ['post' => $pages['visit'], 'title' => 'Find us'],
    ]);
    set_theme_mod('nav_menu_locations', ['footer' => $menu]);
}
