import { optionSection, tableSection } from '../sections.ts';
import { idsAt, type Plugin } from './plugin.ts';

const LIVE_STATE = [
  ...['_stock', '_stock_status', 'total_sales', '_wc_average_rating', '_wc_rating_count', '_wc_review_count'],
  '_product_version',
];

export const wooCommerce: Plugin = {
  id: 'woocommerce',
  label: 'WooCommerce',
  signs: ['constant:WC_VERSION', 'postType:product_variation'],
  postTypes: { product: 'Products', product_variation: 'Variations' },
  taxonomies: {
    product_cat: 'Product categories',
    product_tag: 'Product tags',
    product_brand: 'Brands',
    product_type: 'Product types',
    product_visibility: 'Product visibility',
    product_shipping_class: 'Shipping classes',
    'pa_*': 'Attribute',
  },
  domain: {
    label: 'Attributes and shop pages',
    sections: [
      tableSection('plugins/woocommerce/attributes', 'woocommerce_attribute_taxonomies'),
      optionSection('plugins/woocommerce', ['woocommerce_*_page_id', 'default_product_cat']),
    ],
  },
  references: [
    ...idsAt('postMeta', '_product_image_gallery _upsell_ids _crosssell_ids _children', '**', 'post'),
    { termMeta: 'thumbnail_id', to: 'post' },
    { option: 'woocommerce_*_page_id', to: 'post' },
    { option: 'default_product_cat', to: 'term' },
    ...idsAt('shortcode', 'product product_page products add_to_cart add_to_cart_url', 'id ids', 'post'),
    ...idsAt('shortcode', 'product_categories', 'ids parent', 'term'),
    ...idsAt('block', 'woocommerce/*', 'productId products.* mediaId query.woocommerceHandPickedProducts.*', 'post'),
    ...idsAt('block', 'woocommerce/*', 'categoryId categories.* categoryIds.* tags.* query.taxQuery.**', 'term'),
  ],
  liveMeta: { product: LIVE_STATE, product_variation: LIVE_STATE, '*': ['product_count_product_*'] },
  liveTerms: ['custom-taxonomies/product_visibility/outofstock', 'custom-taxonomies/product_visibility/rated-*'],
};
