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

    public function stores(): array
    {
        return ['table woocommerce_shipping_zone_methods' => WooCommerceShippingMethods::class];
    }

    /** The installer stores the default category's term_taxonomy_id, where everything else expects its term_id. */
    public function optionValue(string $name, string $raw): string
    {
        if ($name !== 'default_product_cat' || get_term((int) $raw, 'product_cat') instanceof \WP_Term) {
            return $raw;
        }
        $term = get_term_by('term_taxonomy_id', (int) $raw);
        return $term && $term->taxonomy === 'product_cat' ? (string) $term->term_id : $raw;
    }

    public function afterPost(int $id, string $type): void
    {
        if ($type === 'product' || $type === 'product_variation') {
            WooCommerceProducts::renew($id);
        }
    }

    public function afterTrashing(\WP_Post $post): void
    {
        if ($post->post_type === 'product_variation') {
            WooCommerceProducts::renewRow($post->post_parent);
        }
    }

    public function afterWrites(array $writes): void
    {
        if (class_exists('WC_Cache_Helper') && in_array('shop_coupon', array_column($writes, 'type'), true)) {
            \WC_Cache_Helper::invalidate_cache_group('coupons');
        }
    }
}
