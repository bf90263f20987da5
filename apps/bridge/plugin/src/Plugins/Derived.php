<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Database\OptionRow;

/** Clears or rebuilds what plugins work out from content and settings, which their own screens would have done. */
final class Derived
{
    private const CACHED_META = ['_elementor_css', '_elementor_element_cache', '_elementor_page_assets'];
    private const CACHED_OPTIONS = [
        'generate_dynamic_css_output', 'generate_dynamic_css_cached_version', 'generateblocks_dynamic_css_posts',
        '_elementor_global_css',
    ];
    private const TRANSIENTS = ['pll_languages_list', 'wc_attribute_taxonomies', 'wc_products_onsale', 'wc_featured_products'];

    /** Rows of these kinds are written past the plugin that caches them. */
    private const BYPASSING_KINDS = ['row', 'language', 'translations'];

    public static function renewPost(int $id, string $type, array $meta): void
    {
        if (preg_grep('/^_elementor_/', array_column($meta, 0))) {
            array_map(fn ($key) => delete_post_meta($id, $key), self::CACHED_META);
        }
        $isProduct = in_array($type, ['product', 'product_variation'], true);
        $product = $isProduct && function_exists('wc_get_product') ? wc_get_product($id) : null;
        if (! $product) {
            return;
        }
        if (! $product->is_type(['variable', 'grouped'])) {
            $price = $product->is_on_sale('edit') ? $product->get_sale_price('edit') : $product->get_regular_price('edit');
            update_post_meta($id, '_price', $price);
        }
        // Adding no sales is the one public way to renew a product's row in the lookup table.
        $product->get_data_store()->update_product_sales($id, 0, 'increase');
        wc_delete_product_transients($id);
        $type === 'product_variation' && wc_deferred_product_sync($product->get_parent_id());
    }

    public static function renewAfter(array $writes): void
    {
        array_map('delete_option', array_keys(OptionRow::raws(self::CACHED_OPTIONS)));
        array_map('delete_transient', self::TRANSIENTS);
        $css = OptionRow::asArray('generatepress_dynamic_css_data');
        isset($css['updated_time']) && update_option('generatepress_dynamic_css_data', array_diff_key($css, ['updated_time' => 0]));
        if (class_exists('Elementor\Plugin', false) && isset(\Elementor\Plugin::$instance->files_manager)) {
            \Elementor\Plugin::$instance->files_manager->clear_cache();
        }
        [$kinds, $types] = [array_column($writes, 'kind'), array_column($writes, 'type')];
        $mayShapeRoutes = preg_grep('/^acf-|^named$/', $types) || array_intersect($kinds, self::BYPASSING_KINDS);
        if ($mayShapeRoutes) {
            update_option('rewrite_rules', '');
            wp_cache_flush();
        }
    }
}
