<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

/** Elementor 4's global classes are posts, which a kit finds through a map from each class's name to its post. */
final class ElementorClasses
{
    public const POST_TYPE = 'e_global_class';

    private const MAP = '_elementor_global_classes_post_ids';
    private const NAME = '_elementor_global_class_id';

    /**
     * On a site that lacks a class's post, any visit drops the class from the map. When such a kit comes to a site that
     * has the post, this puts the class back. One that an editor deleted is gone from the kit's order too, and stays gone.
     */
    public static function relink(int $kit): void
    {
        $order = get_post_meta($kit, '_elementor_global_classes_order', true);
        $before = array_filter((array) get_post_meta($kit, self::MAP, true), 'is_numeric');
        $map = $before;
        foreach (is_array($order) ? array_filter((array) ($order['order'] ?? []), 'is_string') : [] as $name) {
            $post = self::isPostOf($name, (int) ($map[$name] ?? 0)) ? null : self::onlyPostOf($name);
            if ($post !== null) {
                $map[$name] = $post;
            }
        }
        if ($map !== $before) {
            update_post_meta($kit, self::MAP, wp_slash($map));
        }
    }

    /** A post that is only reserved gets its name later in the same apply. */
    private static function isPostOf(string $name, int $id): bool
    {
        if ($id === 0 || get_post_type($id) !== self::POST_TYPE) {
            return false;
        }
        return get_post_status($id) === 'auto-draft' || get_post_meta($id, self::NAME, true) === $name;
    }

    /** Each kit may have its own copy of a class, and then there is no telling which is meant. */
    private static function onlyPostOf(string $name): ?int
    {
        $ids = get_posts(['post_type' => self::POST_TYPE, 'meta_key' => self::NAME, 'meta_value' => $name, 'fields' => 'ids']);
        return count($ids) === 1 ? (int) $ids[0] : null;
    }

    /** Each page then enters itself anew with its classes at its next visit, so that editing one renews that page's CSS. */
    public static function forgetUses(): void
    {
        delete_post_meta_by_key('_elementor_used_global_class');
        delete_post_meta_by_key('_elementor_used_global_class_preview');
    }
}
