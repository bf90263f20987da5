import type { TestSite } from './site.ts';

interface Shape {
  constants?: string[];
  postTypes?: string[];
  taxonomies?: string[];
  /** Columns by table. */
  tables?: Record<string, string>;
}

/** Gives a site the types and the tables that a plugin has, and none of its code. */
export async function shapeLike(
  site: TestSite,
  { constants = [], postTypes = [], taxonomies = [], tables = {} }: Shape,
) {
  const statements = [
    ...constants.map((name) => `define('${name}', '1');`),
    ...postTypes.map((name) => `register_post_type('${name}');`),
    ...taxonomies.map((name) => `register_taxonomy('${name}', []);`),
  ];
  await site.muPlugin('shape', `<?php add_action('init', function () { ${statements.join('\n')} });`);
  await site.php(
    `foreach ($input as $name => $columns) { $wpdb->query("CREATE TABLE $wpdb->prefix$name ($columns)"); }`,
    tables,
  );
}

const ID = 'bigint NOT NULL AUTO_INCREMENT PRIMARY KEY';

export const WPML: Shape = {
  tables: {
    icl_translations: `translation_id ${ID}, element_type varchar(60) NOT NULL, element_id bigint, trid bigint NOT NULL,
      language_code varchar(7) NOT NULL, source_language_code varchar(7), UNIQUE (element_type, element_id), UNIQUE (trid, language_code)`,
    icl_languages: `id ${ID}, code varchar(7) NOT NULL UNIQUE, english_name varchar(128) NOT NULL, active tinyint NOT NULL`,
    icl_strings: `id ${ID}, language varchar(7), context varchar(160), name varchar(160), value text, status tinyint`,
    icl_string_translations: `id ${ID}, string_id bigint, language varchar(10), value text, status tinyint`,
  },
};

export const POLYLANG: Shape = { taxonomies: ['language', 'term_language', 'post_translations', 'term_translations'] };

export const REAL_MEDIA_LIBRARY: Shape = {
  tables: {
    realmedialibrary: `id ${ID}, parent int NOT NULL DEFAULT -1, name tinytext NOT NULL, slug text NOT NULL, absolute text NOT NULL,
      owner bigint NOT NULL, ord int NOT NULL DEFAULT 0, type varchar(10) NOT NULL DEFAULT '0', restrictions varchar(255) NOT NULL DEFAULT '', cnt int`,
    realmedialibrary_posts:
      'attachment bigint NOT NULL, fid int NOT NULL DEFAULT -1, isShortcut bigint NOT NULL DEFAULT 0, PRIMARY KEY (attachment, isShortcut)',
  },
};

export const WOOCOMMERCE: Shape = {
  postTypes: ['product', 'product_variation', 'shop_order'],
  taxonomies: ['product_cat', 'product_visibility', 'pa_size'],
  tables: {
    woocommerce_attribute_taxonomies: `attribute_id ${ID}, attribute_name varchar(200), attribute_label varchar(200)`,
  },
};
