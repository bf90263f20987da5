<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Profiles\Plugin;

final class Elementor extends Plugin
{
    private const LIBRARY = 'elementor_library';

    public function id(): string
    {
        return 'elementor';
    }

    /**
     * Elementor copies a new site title or tagline into the active kit, which would then look edited. A kit without such a
     * copy reads the option, and so needs none.
     */
    public function beforeWrites(bool $isCarried): void
    {
        if (! class_exists('Elementor\Plugin', false)) {
            return;
        }
        $settings = (array) get_post_meta((int) get_option('elementor_active_kit'), '_elementor_page_settings', true);
        foreach (array_diff_key(['site_name' => 'blogname', 'site_description' => 'blogdescription'], $settings) as $option) {
            self::unhookKits("update_option_$option");
        }
    }

    private static function unhookKits(string $hook): void
    {
        foreach (array_column($GLOBALS['wp_filter'][$hook]->callbacks[10] ?? [], 'function') as $callback) {
            $owner = $callback instanceof \Closure ? (new \ReflectionFunction($callback))->getClosureThis() : null;
            if ($owner !== null && get_class($owner) === 'Elementor\Core\Kits\Manager') {
                remove_action($hook, $callback);
            }
        }
    }

    public function afterPost(int $id, string $type): void
    {
        // These say that the post's data has been brought up to this site's version, which new data has not.
        foreach (preg_grep('/^_elementor_migrations_state/', array_keys(get_post_meta($id))) as $key) {
            delete_post_meta($id, $key);
        }
        if ($type === self::LIBRARY) {
            ElementorClasses::relink($id);
        }
    }

    /**
     * Elementor ends the request with a question when any kit goes to the trash, unless it has this answer. An apply has
     * asked by then, since the active kit counts as in use.
     */
    public function beforeTrashing(\WP_Post $post): void
    {
        if ($post->post_type === self::LIBRARY) {
            $_GET['force_delete_kit'] = '1';
        }
    }

    public function afterWrites(array $writes): void
    {
        if (! class_exists('Elementor\Plugin', false) || ! isset(\Elementor\Plugin::$instance->files_manager)) {
            return;
        }
        \Elementor\Plugin::$instance->files_manager->clear_cache();
        $types = array_column($writes, 'type');
        if (in_array(ElementorClasses::POST_TYPE, $types, true)) {
            ElementorClasses::forgetUses();
        }
        // The styles that version 4 shares with older widgets are in a file that clear_cache() leaves.
        $shared = 'Elementor\Modules\DesignSystemSync\Classes\Stylesheet_Manager';
        if (array_intersect([self::LIBRARY, ElementorClasses::POST_TYPE], $types) && class_exists($shared)) {
            (new $shared())->delete();
        }
        if (array_intersect([self::LIBRARY, 'e-floating-buttons'], $types)) {
            self::renewConditions();
        }
    }

    /** Elementor Pro finds headers, footers and popups through an option that it builds from their conditions. */
    private static function renewConditions(): void
    {
        $class = 'ElementorPro\Modules\ThemeBuilder\Classes\Conditions_Cache';
        if (method_exists($class, 'regenerate')) {
            (new $class())->regenerate();
        }
    }
}
