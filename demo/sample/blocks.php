<?php

declare(strict_types=1);

namespace SampleSite;

function block(string $name, array $attributes = [], string $html = ''): string
{
    return get_comment_delimited_block_content("core/$name", $attributes, $html === '' ? '' : "\n$html\n");
}

function blocks(string ...$blocks): string
{
    return implode("\n\n", $blocks);
}

function paragraph(string $html): string
{
    return block('paragraph', [], "<p>$html</p>");
}

function heading(string $text, int $level = 2): string
{
    $attributes = $level === 2 ? [] : ['level' => $level];
    return block('heading', $attributes, "<h$level class=\"wp-block-heading\">$text</h$level>");
}

function wide_heading(string $text): string
{
    return block('heading', ['align' => 'wide'], "<h2 class=\"wp-block-heading alignwide\">$text</h2>");
}

function item_list(array $items, bool $ordered = false): string
{
    $tag = $ordered ? 'ol' : 'ul';
    $inner = blocks(...array_map(fn (string $item): string => block('list-item', [], "<li>$item</li>"), $items));
    return block('list', $ordered ? ['ordered' => true] : [], "<$tag>$inner</$tag>");
}

function link_to(int $post, string $text): string
{
    $url = get_permalink($post);
    $type = get_post_type($post);
    return "<a href=\"$url\" data-type=\"$type\" data-id=\"$post\">$text</a>";
}

function img(int $id, string $classes = ''): string
{
    $url = wp_get_attachment_image_url($id, 'large');
    $alt = esc_attr(get_post_meta($id, '_wp_attachment_image_alt', true));
    return "<img src=\"$url\" alt=\"$alt\" class=\"wp-image-$id$classes\"/>";
}

function image(int $id): string
{
    $attributes = ['id' => $id, 'sizeSlug' => 'large', 'linkDestination' => 'none'];
    return block('image', $attributes, '<figure class="wp-block-image size-large">' . img($id) . '</figure>');
}

function gallery(int ...$ids): string
{
    $classes = 'wp-block-gallery alignwide has-nested-images columns-default is-cropped';
    $images = blocks(...array_map(image(...), $ids));
    return block('gallery', ['linkTo' => 'none', 'align' => 'wide'], "<figure class=\"$classes\">$images</figure>");
}

function cover(int $id, string ...$inner): string
{
    $url = wp_get_attachment_url($id);
    return block(
        'cover',
        ['url' => $url, 'id' => $id, 'dimRatio' => 10, 'minHeight' => 560, 'align' => 'full'],
        '<div class="wp-block-cover alignfull" style="min-height:560px">'
            . '<span aria-hidden="true" class="wp-block-cover__background has-background-dim-10 has-background-dim">'
            . "</span><img class=\"wp-block-cover__image-background wp-image-$id\" alt=\"\" src=\"$url\""
            . ' data-object-fit="cover"/><div class="wp-block-cover__inner-container">' . blocks(...$inner)
            . '</div></div>'
    );
}

function media_text(int $id, string ...$inner): string
{
    return block(
        'media-text',
        ['align' => '', 'mediaId' => $id, 'mediaType' => 'image', 'mediaSizeSlug' => 'large'],
        '<div class="wp-block-media-text is-stacked-on-mobile">'
            . '<figure class="wp-block-media-text__media">' . img($id, ' size-large') . '</figure>'
            . '<div class="wp-block-media-text__content">' . blocks(...$inner) . '</div></div>'
    );
}

function file_link(int $id, string $text): string
{
    $url = wp_get_attachment_url($id);
    $html = "<div class=\"wp-block-file\"><a href=\"$url\">$text</a></div>";
    return block('file', ['id' => $id, 'href' => $url, 'showDownloadButton' => false], $html);
}

function button(string $text, string $url): string
{
    $link = "<a class=\"wp-block-button__link wp-element-button\" href=\"$url\">$text</a>";
    return block(
        'buttons',
        ['layout' => ['type' => 'flex', 'justifyContent' => 'center']],
        '<div class="wp-block-buttons">' . block('button', [], "<div class=\"wp-block-button\">$link</div>") . '</div>'
    );
}

function columns(string ...$columns): string
{
    $wrap = fn (string $inner): string => block('column', [], "<div class=\"wp-block-column\">$inner</div>");
    $inner = blocks(...array_map($wrap, $columns));
    return block('columns', ['align' => 'wide'], "<div class=\"wp-block-columns alignwide\">$inner</div>");
}

function group(array $attributes, string ...$inner): string
{
    $tag = $attributes['tagName'] ?? 'div';
    $align = isset($attributes['align']) ? "align{$attributes['align']}" : '';
    $classes = implode(' ', array_filter(['wp-block-group', $align, $attributes['className'] ?? '']));
    return block('group', $attributes, "<$tag class=\"$classes\">" . blocks(...$inner) . "</$tag>");
}

function post_grid(array $query): string
{
    $query += ['perPage' => 3, 'offset' => 0, 'postType' => 'post', 'order' => 'desc', 'orderBy' => 'date'];
    $card = blocks(
        block('post-featured-image', ['isLink' => true]),
        block('post-title', ['level' => 3, 'isLink' => true, 'fontSize' => 'large']),
        block('post-excerpt'),
        block('post-date')
    );
    return block(
        'query',
        ['queryId' => 1, 'query' => $query, 'displayLayout' => ['type' => 'flex', 'columns' => 3], 'align' => 'wide'],
        '<div class="wp-block-query alignwide">' . block('post-template', [], $card) . '</div>'
    );
}
