<?php

/**
 * A plugin that Galley has no profile of, for both sites. It adds the shortcodes in a post's `acme_extra` to its content,
 * and spoils the pages that the option `acme_faults` names. Each gets the first fault, from its number on, that takes hold,
 * and wp-content/planted.log says which.
 */

declare(strict_types=1);

$shortcodes = [
    'acme_quote' => fn ($with) => '<blockquote>' . get_the_title((int) $with['source']) . '</blockquote>',
    'acme_photo' => fn ($with) => wp_get_attachment_image((int) $with['of']),
    'acme_button' => fn ($with) => '<p><a href="' . get_permalink((int) $with['page_id']) . '">Tell me more</a></p>',
    'acme_list' => fn ($with) => '<ul>' . implode(array_map(
        fn ($post) => '<li><a href="' . get_permalink($post) . "\">$post->post_title</a></li>",
        get_posts(['cat' => (int) $with['topic'], 'numberposts' => 3])
    )) . '</ul>',
    'acme_form' => fn () => get_option('acme_form') ? '<form><input name="acme_mail"><input type="submit"></form>' : '',
    'acme_hours' => fn () => '<p>' . get_option('acme_hours', '') . '</p>',
    'acme_raw' => fn ($with) => base64_decode($with['html']),
    'acme_noise' => fn () => '<p>' . ['Heads it is', 'Tails it is'][random_int(0, 1)] . '</p><p>Made at ' . microtime(true) . '</p>'
        . '<form><input type="hidden" name="token" value="' . wp_generate_uuid4() . '"></form><ul>' . implode(array_map(
            fn ($post) => '<li><a href="' . get_permalink($post) . "\">$post->post_title</a></li>",
            get_posts(['orderby' => 'rand', 'numberposts' => 3])
        )) . '</ul>',
];
foreach ($shortcodes as $name => $render) {
    add_shortcode($name, $render);
}
if (get_option('acme_is_staging')) {
    add_shortcode('acme_new', fn () => '<p>Brand new</p>');
    add_action('wp_body_open', fn () => print('<div class="notice">This is a copy. Nothing here is public.</div>'));
}

// Replaces one match, the same at every visit.
$one = function (string $pattern, callable $change, string $html): string {
    preg_match_all($pattern, $html, $found, PREG_OFFSET_CAPTURE);
    [$text, $at] = $found[0][crc32(get_post()->post_name) % max(1, count($found[0]))] ?? ['', 0];
    return $text === '' ? $html : substr_replace($html, $change($text), $at, strlen($text));
};
$sentence = '#(?:<(?:style|script|svg|noscript|textarea)\b.*?</(?:style|script|svg|noscript|textarea)>|<!--.*?-->)(*SKIP)(*FAIL)'
    . '|(?<=>)(?=[^<>]*\pL{3} \pL{2})[^<>]+(?=<)#su';
$picture = '/<img [^>]*src="http[^>]*>/';
$spoilers = [
    'form_lost' => fn ($html) => $one('#<form.*?</form>#s', fn () => '', $html),
    'picture_lost' => fn ($html) => $one($picture, fn () => '', $html),
    'text_lost' => fn ($html) => $one($sentence, fn () => '', $html),
    'picture_wrong' => fn ($html) => $one($picture, fn () => '<img src="' . includes_url('images/rss.png') . '">', $html),
    'text_wrong' => fn ($html) => $one($sentence, fn () => 'Wages for the quarter', $html),
    'content_lost' => fn ($html) => trim(strip_tags($html)) === '' ? $html : '',
    'php_warning' => fn ($html) => "$html ",
    'fatal' => fn ($html) => "$html ",
    'cut_short' => fn ($html) => "$html ",
];

add_filter('the_content', function ($html) use ($spoilers) {
    if (!is_singular() || get_the_ID() !== get_queried_object_id() || doing_filter('get_the_excerpt')) {
        return $html;
    }
    $log = fn ($what) => file_put_contents(WP_CONTENT_DIR . '/planted.log', get_post()->post_name . " $what\n", FILE_APPEND);
    $log('shown');
    $first = get_option('acme_faults')[get_post()->post_name] ?? null;
    foreach ($first === null ? [] : array_slice($spoilers, $first % count($spoilers)) + $spoilers as $fault => $spoil) {
        if ($spoil($html) !== $html) {
            $log($fault);
            $html = $spoil($html);
            ini_set('display_errors', '1');
            match ($fault) {
                'php_warning' => trigger_error('No such key', E_USER_WARNING),
                'fatal' => acme_is_not_defined(),
                'cut_short' => exit,
                default => ini_restore('display_errors'),
            };
            break;
        }
    }
    return $html . do_shortcode((string) get_post_meta(get_the_ID(), 'acme_extra', true));
}, PHP_INT_MAX);
