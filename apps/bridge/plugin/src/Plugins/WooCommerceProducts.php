<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Automattic\WooCommerce\Internal\ProductAttributesLookup\LookupDataStore;

/**
 * Works out what WooCommerce derives when it saves a product: the active price, the stock status and both lookup tables.
 * A product's own save() would also rewrite fields that came from Git.
 */
final class WooCommerceProducts
{
    public static function renew(int $id): void
    {
        $product = self::renewRow($id);
        if (! $product) {
            return;
        }
        // Variations that keep no stock of their own follow their parent's.
        foreach ($product->is_type('variable') && $product->get_manage_stock('edit') ? $product->get_children() : [] as $child) {
            self::renewRow($child);
        }
        if ($product->is_type('variation')) {
            self::renewRow($product->get_parent_id());
        }
        $lookup = class_exists(LookupDataStore::class) ? wc_get_container()->get(LookupDataStore::class) : null;
        if ($lookup && $lookup->check_lookup_table_exists()) {
            $lookup->create_data_for_product($id);
        }
        delete_transient('wc_layered_nav_counts');
        foreach (array_keys($product->get_attributes()) as $taxonomy) {
            delete_transient("wc_layered_nav_counts_$taxonomy");
        }
    }

    public static function renewRow(int $id): ?object
    {
        $product = self::load($id);
        if (! $product) {
            return null;
        }
        $store = $product->get_data_store();
        if ($product->is_type(['variable', 'grouped'])) {
            $store->sync_price($product);
        } else {
            $price = $product->is_on_sale('edit') ? $product->get_sale_price('edit') : $product->get_regular_price('edit');
            update_post_meta($id, '_price', $price);
        }
        self::renewStockStatus($product);
        add_post_meta($id, 'total_sales', '0', true);
        // Adding no sales renews the row in every release, where refresh_product_lookup_table() is new.
        $store->update_product_sales($id, 0, 'increase');
        return self::load($id);
    }

    /** Hooks may have cached the product while only a part of it was written. */
    private static function load(int $id): ?object
    {
        if (! function_exists('wc_get_product') || $id === 0) {
            return null;
        }
        clean_post_cache($id);
        \WC_Cache_Helper::invalidate_cache_group("product_$id");
        wc_delete_product_transients($id);
        return wc_get_product($id) ?: null;
    }

    private static function renewStockStatus(object $product): void
    {
        $id = $product->get_id();
        if ($product->get_manage_stock() === 'parent') {
            $status = get_post_meta($product->get_parent_id(), '_stock_status', true);
        } else {
            $product->validate_props();
            $status = $product->get_stock_status('edit');
        }
        update_post_meta($id, '_stock_status', $status);
        if ($status === 'outofstock') {
            wp_add_object_terms($id, 'outofstock', 'product_visibility');
        } else {
            wp_remove_object_terms($id, 'outofstock', 'product_visibility');
        }
    }
}
