<?php

declare(strict_types=1);

namespace Galley\Bridge\Admin;

/** Loads the plugin's scripts and styles. A file's version is its digest, so no browser keeps an old one. */
final class Assets
{
    /** @param string[] $dependencies */
    public static function script(string $name, array $dependencies): void
    {
        $file = dirname(__DIR__, 2) . "/$name.js";
        wp_enqueue_script("galley-$name", plugins_url("$name.js", $file), [...$dependencies, 'wp-i18n'], md5_file($file));
        wp_set_script_translations("galley-$name", 'galley-bridge');
    }

    public static function style(string $name): void
    {
        $file = dirname(__DIR__, 2) . "/$name.css";
        wp_enqueue_style("galley-$name", plugins_url("$name.css", $file), [], md5_file($file));
    }
}
