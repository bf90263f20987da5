import acf from '../../profiles/acf.json' with { type: 'json' };
import beaverBuilder from '../../profiles/beaver_builder.json' with { type: 'json' };
import bricks from '../../profiles/bricks.json' with { type: 'json' };
import contactForm7 from '../../profiles/contact_form_7.json' with { type: 'json' };
import divi from '../../profiles/divi.json' with { type: 'json' };
import elementor from '../../profiles/elementor.json' with { type: 'json' };
import eventsCalendar from '../../profiles/events_calendar.json' with { type: 'json' };
import fluentForms from '../../profiles/fluent_forms.json' with { type: 'json' };
import generateblocks from '../../profiles/generateblocks.json' with { type: 'json' };
import generatepress from '../../profiles/generatepress.json' with { type: 'json' };
import kadenceBlocks from '../../profiles/kadence_blocks.json' with { type: 'json' };
import ninjaForms from '../../profiles/ninja_forms.json' with { type: 'json' };
import otherPlugins from '../../profiles/other_plugins.json' with { type: 'json' };
import polylang from '../../profiles/polylang.json' with { type: 'json' };
import rankMath from '../../profiles/rank_math.json' with { type: 'json' };
import realMediaLibrary from '../../profiles/real_media_library.json' with { type: 'json' };
import redirection from '../../profiles/redirection.json' with { type: 'json' };
import siteorigin from '../../profiles/siteorigin.json' with { type: 'json' };
import spectra from '../../profiles/spectra.json' with { type: 'json' };
import tablepress from '../../profiles/tablepress.json' with { type: 'json' };
import woocommerce from '../../profiles/woocommerce.json' with { type: 'json' };
import wpbakery from '../../profiles/wpbakery.json' with { type: 'json' };
import wpforms from '../../profiles/wpforms.json' with { type: 'json' };
import wpml from '../../profiles/wpml.json' with { type: 'json' };
import yoast from '../../profiles/yoast.json' with { type: 'json' };
import type { Profile } from './profile.ts';

/** A test checks these against their schema, which spares every command that work. */
export const profileFiles = [
  acf,
  beaverBuilder,
  bricks,
  contactForm7,
  divi,
  elementor,
  eventsCalendar,
  fluentForms,
  generateblocks,
  generatepress,
  kadenceBlocks,
  ninjaForms,
  polylang,
  rankMath,
  realMediaLibrary,
  redirection,
  siteorigin,
  spectra,
  tablepress,
  woocommerce,
  wpbakery,
  wpforms,
  wpml,
  yoast,
  otherPlugins,
] as unknown as Profile[];

/** A further domain is a profile of its own from here on. */
export const builtInProfiles: Profile[] = profileFiles.flatMap((profile) => [
  profile,
  ...(profile.furtherDomains ?? []).map(({ label: domainLabel, ...further }) => ({
    label: profile.label,
    signs: profile.signs,
    partOf: profile.id,
    domainLabel,
    ...further,
  })),
]);
