<?php

declare(strict_types=1);

namespace SampleSite;

function add_global_styles(): void
{
    $colours = [
        'base' => '#fdf8ef',
        'contrast' => '#2b2118',
        'primary' => '#e9b367',
        'secondary' => '#2f4538',
        'tertiary' => '#f4e9d4',
    ];
    $palette = array_map(
        fn (string $slug): array => ['slug' => $slug, 'color' => $colours[$slug], 'name' => ucfirst($slug)],
        array_keys($colours)
    );
    $serif = ['fontFamily' => 'var(--wp--preset--font-family--source-serif-pro)', 'fontWeight' => '600'];

    make_post([
        'post_type' => 'wp_global_styles',
        'post_title' => 'Custom Styles',
        'post_name' => 'wp-global-styles-' . get_stylesheet(),
        'post_content' => wp_json_encode([
            'version' => 2,
            'isGlobalStylesUserThemeJSON' => true,
            'settings' => ['color' => ['palette' => ['theme' => $palette]]],
            'styles' => [
                'elements' => ['heading' => ['typography' => $serif], 'button' => ['border' => ['radius' => '2rem']]],
                'blocks' => ['core/site-title' => ['typography' => $serif + ['fontSize' => '1.5rem']]],
            ],
        ]),
        'tax_input' => ['wp_theme' => [get_stylesheet()]],
    ]);
}

function add_custom_css(array $pages): void
{
    $css = <<<CSS
        .wp-block-image img,
        .wp-block-post-featured-image img,
        .wp-block-site-logo img {
          border-radius: 0.75rem;
        }

        .opening-hours {
          padding: 1.5rem 2rem;
          border-radius: 0.75rem;
          background: var(--wp--preset--color--tertiary);
        }

        .colophon {
          margin-top: 4rem;
          padding-top: 1.5rem;
          border-top: 1px solid var(--wp--preset--color--primary);
        }

        .page-id-{$pages['home']} .wp-block-cover {
          color: var(--wp--preset--color--base);
          text-align: center;
        }

        .page-id-{$pages['home']} .wp-block-post-content > :is(h2, .wp-block-columns, .opening-hours) {
          margin-top: 3.5rem;
        }
        CSS;

    set_theme_mod('custom_css_post_id', make_post([
        'post_type' => 'custom_css',
        'post_title' => get_stylesheet(),
        'post_name' => get_stylesheet(),
        'post_content' => $css,
    ]));
}
