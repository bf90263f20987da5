<?php

declare(strict_types=1);

namespace Galley\Bridge\Plugins;

use Galley\Bridge\Profiles\Plugin;

final class WooCommerce extends Plugin
{
    public function id(): string
    {
        return 'woocommerce';
    }

    public function afterPost(int $id, string $type): void
    {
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
        if ($type === 'product_variation') {
            wc_deferred_product_sync($product->get_parent_id());
        }
    }
}
