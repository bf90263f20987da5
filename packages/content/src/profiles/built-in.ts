import acf from '../../profiles/acf.json' with { type: 'json' };
import elementor from '../../profiles/elementor.json' with { type: 'json' };
import generateblocks from '../../profiles/generateblocks.json' with { type: 'json' };
import generatepress from '../../profiles/generatepress.json' with { type: 'json' };
import otherPlugins from '../../profiles/other_plugins.json' with { type: 'json' };
import polylang from '../../profiles/polylang.json' with { type: 'json' };
import realMediaLibrary from '../../profiles/real_media_library.json' with { type: 'json' };
import woocommerce from '../../profiles/woocommerce.json' with { type: 'json' };
import wpml from '../../profiles/wpml.json' with { type: 'json' };
import yoast from '../../profiles/yoast.json' with { type: 'json' };
import type { Profile } from './profile.ts';

/** A test checks these against their schema, which spares every command that work. */
export const builtInProfiles = [
  acf,
  elementor,
  generateblocks,
  generatepress,
  polylang,
  realMediaLibrary,
  woocommerce,
  wpml,
  yoast,
  otherPlugins,
] as unknown as Profile[];
