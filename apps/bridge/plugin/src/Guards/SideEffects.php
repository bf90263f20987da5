<?php

declare(strict_types=1);

namespace Galley\Bridge\Guards;

use Galley\Bridge\Profiles\Plugin;

/** Holds back what a write would set off beyond its own object. */
final class SideEffects
{
    /** @param Plugin[] $overlaying The plugins whose data Galley writes itself. */
    public static function holdBack(array $overlaying): void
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
    }

    /** The plugin still tidies up after an object that is deleted. */
    private static function unhook(string $classes): void
    {
        foreach ($GLOBALS['wp_filter'] as $name => $hook) {
            foreach (strpos("$name", 'delete') === false ? $hook->callbacks : [] as $priority => $callbacks) {
                foreach (array_column($callbacks, 'function') as $callback) {
                    $object = is_array($callback) ? $callback[0] : null;
                    if (is_object($object) && preg_match($classes, get_class($object))) {
                        remove_filter($name, $callback, $priority);
                    }
                }
            }
        }
    }
}
