import { customFields } from './custom-fields.ts';
import { elementor } from './elementor.ts';
import { generateBlocks } from './generateblocks.ts';
import { generatePress } from './generatepress.ts';
import type { Plugin } from './plugin.ts';
import { polylang, wpml } from './translation.ts';
import { wooCommerce } from './woocommerce.ts';
import { yoast } from './yoast.ts';

const realMediaLibrary: Plugin = {
  id: 'real_media_library',
  label: 'Real Media Library',
  signs: ['table:realmedialibrary_posts'],
  domain: { label: 'Folders', overlay: 'folder', sections: [] },
};

export const plugins: readonly Plugin[] = [
  customFields,
  elementor,
  generateBlocks,
  generatePress,
  polylang,
  realMediaLibrary,
  wooCommerce,
  wpml,
  yoast,
];
