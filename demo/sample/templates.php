<?php

declare(strict_types=1);

namespace SampleSite;

function add_templates(int $navigation): void
{
    $constrained = ['layout' => ['type' => 'constrained']];
    $spread = ['align' => 'wide', 'layout' => ['type' => 'flex', 'justifyContent' => 'space-between']];
    $brand = [block('site-logo', ['width' => 44]), block('site-title', ['level' => 0])];

    add_part('header', group($constrained, group(
        $spread,
        group(['layout' => ['type' => 'flex']], ...$brand),
        block('navigation', ['ref' => $navigation, 'layout' => ['type' => 'flex', 'justifyContent' => 'right']])
    )));
    add_part('footer', group(
        ['className' => 'colophon'] + $constrained,
        group($spread, block('site-tagline'), paragraph('The Old Mill, Weir Lane'))
    ));

    add_template('front-page', 'Front Page', group(['tagName' => 'main'], block('post-content', $constrained)));
    add_template('home', 'Blog Home', group(
        ['tagName' => 'main'] + $constrained,
        wide_heading('Journal'),
        post_grid(['inherit' => true])
    ));
}

function add_part(string $area, string $content): void
{
    make_post([
        'post_type' => 'wp_template_part',
        'post_title' => ucfirst($area),
        'post_name' => $area,
        'post_content' => $content,
        'tax_input' => ['wp_theme' => [get_stylesheet()], 'wp_template_part_area' => [$area]],
    ], ['origin' => 'theme']);
}

function add_template(string $slug, string $title, string $main): void
{
    $part = fn (string $area): string => block(
        'template-part',
        ['slug' => $area, 'theme' => get_stylesheet(), 'tagName' => $area]
    );
    make_post([
        'post_type' => 'wp_template',
        'post_title' => $title,
        'post_name' => $slug,
        'post_content' => blocks($part('header'), $main, $part('footer')),
        'tax_input' => ['wp_theme' => [get_stylesheet()]],
    ]);
}
