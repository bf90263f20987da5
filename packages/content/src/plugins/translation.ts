import { termCodec } from '../items/term.ts';
import { namedSection, optionSection, tableSection, translationSection } from '../sections.ts';
import { localIn, type Plugin } from './plugin.ts';

export const polylang: Plugin = {
  id: 'polylang',
  label: 'Polylang',
  signs: ['constant:POLYLANG_VERSION', 'taxonomy:post_translations'],
  hides: ['language', 'term_language', 'post_translations', 'term_translations', 'polylang_mo'],
  domain: {
    label: 'Languages and translations',
    overlay: 'language',
    sections: [
      namedSection('plugins/polylang/languages', 'language', 'language', termCodec, 'slug'),
      translationSection('plugins/polylang/translations', 'polylang'),
      optionSection('plugins/polylang', ['polylang', 'polylang_wpml_strings']),
    ],
  },
  references: [{ option: 'polylang', path: 'nav_menus.*.*.*', to: 'term' }],
  local: localIn('polylang', 'version previous_version first_activation domains machine_translation_services'),
};

const WPML_SETTINGS = [
  ...['default_language', 'active_languages', 'languages_order', 'hidden_languages', 'language_negotiation_type'],
  ...['custom_posts_sync_option', 'taxonomies_sync_option', 'posts_slug_translation', 'urls', 'setup_complete'],
];

export const wpml: Plugin = {
  id: 'wpml',
  label: 'WPML',
  signs: ['table:icl_translations'],
  domain: {
    label: 'Languages and translations',
    overlay: 'language',
    sections: [
      tableSection('plugins/wpml/languages', 'icl_languages'),
      tableSection('plugins/wpml/locales', 'icl_locale_map'),
      tableSection('plugins/wpml/slugs', 'icl_strings'),
      translationSection('plugins/wpml/translations', 'wpml'),
      optionSection('plugins/wpml', ['icl_sitepress_settings', 'wpml_base_slug_translation']),
    ],
  },
  references: [
    { option: 'icl_sitepress_settings', path: 'urls.root_page', to: 'post' },
    { postMeta: '_icl_lang_duplicate_of', to: 'post' },
  ],
  local: [{ option: 'icl_sitepress_settings', path: '*', except: WPML_SETTINGS }],
  liveMeta: { '*': ['_wpml_word_count'] },
};
