<?php

declare(strict_types=1);

namespace Galley\Bridge\Guards;

use Galley\Bridge\Profiles\Plugin;

/** Holds back what a write would set off beyond its own object. */
final class SideEffects
{
    /**
     * @param Plugin[] $overlaying The plugins whose data Galley writes itself.
     * @param Plugin[] $carried Those whose domains the site has enabled.
     */
    public static function holdBack(array $overlaying, array $carried): void
    {
        require_once ABSPATH . 'wp-admin/includes/admin.php';
        // WordPress and most plugins send no pings, newsletters or social posts during an import.
        if (! defined('WP_IMPORTING')) {
            define('WP_IMPORTING', true);
        }
        remove_all_filters('pre_wp_mail');
        add_filter('pre_wp_mail', '__return_true');
        remove_action('transition_post_status', '_wp_auto_add_pages_to_menu');
        if (! get_option('fresh_site')) {
            remove_action('publish_post', '_delete_option_fresh_site', 0);
        }
        kses_remove_filters();
        ignore_user_abort(true);
        $interfering = array_filter(array_map(fn (Plugin $plugin) => $plugin->interferingClasses(), $overlaying));
        array_map([self::class, 'unhook'], $interfering);
        foreach (Plugin::all() as $plugin) {
            $plugin->beforeWrites(in_array($plugin, $carried, true));
        }
    }

    /** @param string[] $patterns Each is `Class::method`, where * is any text. */
    public static function unhookMethods(array $patterns): void
    {
        self::unhookWhere(fn ($hook, $class, $method) => Allowances::fitsAny($patterns, "$class::$method"));
    }

    /** The plugin still tidies up after an object that is deleted. */
    private static function unhook(string $classes): void
    {
        self::unhookWhere(fn ($hook, $class) => strpos($hook, 'delete') === false && preg_match($classes, $class));
    }

    /** @param callable $isMeant Gets the names of a hook, and of the class and the method that are hooked to it. */
    private static function unhookWhere(callable $isMeant): void
    {
        foreach ($GLOBALS['wp_filter'] as $name => $hook) {
            foreach ($hook->callbacks as $priority => $callbacks) {
                foreach (array_column($callbacks, 'function') as $callback) {
                    $object = is_array($callback) ? $callback[0] : null;
                    if (is_object($object) && $isMeant("$name", get_class($object), $callback[1])) {
                        remove_filter($name, $callback, $priority);
                    }
                }
            }
        }
    }
}
