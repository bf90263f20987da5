<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Profiles\Plugin;

/** SiteOrigin strips frames and scripts from a Layout Block unless the block is signed with the site's own salt. */
final class SiteOrigin extends Plugin
{
    public function id(): string
    {
        return 'siteorigin';
    }

    /**
     * Signs anew the blocks that came with a signature. That skips the widgets' sanitizers, and gives a repository nothing
     * new: post content is written unfiltered, and so is `panels_data`, which is shown with no signature at all.
     */
    public function signed(string $markup): string
    {
        if (strpos($markup, 'sanitize_signature') === false) {
            return $markup;
        }
        $parser = new \WP_Block_Parser();
        $parser->document = $markup;
        $parser->offset = 0;
        while (true) {
            [$token, $name, $attributes, $start, $length] = $parser->next_token();
            if ($token === 'no-more-tokens') {
                return $markup;
            }
            $parser->offset = $start + $length;
            if ($name === 'siteorigin-panels/layout-block' && is_array($attributes['panelsData'] ?? null)) {
                $opener = self::signedOpener(substr($markup, $start, $length), $attributes['panelsData']);
                $markup = substr_replace($markup, $opener, $start, $length);
            }
        }
    }

    /** The result is as long as the opener was. */
    private static function signedOpener(string $opener, array $layout): string
    {
        $given = $layout['sanitize_signature'] ?? null;
        unset($layout['sanitize_signature']);
        $json = wp_json_encode($layout);
        $key = '"sanitize_signature":"';
        // A layout inside the layout may have a key of this name too, which comes earlier.
        $at = is_string($given) && strlen($given) === 64 ? strrpos($opener, $key . $given) : false;
        if ($at === false || $json === false) {
            return $opener;
        }
        $version = apply_filters('siteorigin_panels_sanitize_version', 'panels:1');
        return substr_replace($opener, hash_hmac('sha256', "$version|$json", wp_salt('auth')), $at + strlen($key), 64);
    }
}
