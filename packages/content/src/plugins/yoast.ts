import { optionSection } from '../sections.ts';
import { idsAt, localIn, type Plugin } from './plugin.ts';

const OF_ONE_SITE = [
  'version previous_version first_activated_* indexing_* indexables_indexing_completed home_url permalink_structure',
  'last_known_* import_cursors environment_type site_kit_* dismiss* *_dismissed *verify',
  'myyoast-oauth semrush_tokens wincher_tokens index_now_key',
].join(' ');

export const yoast: Plugin = {
  id: 'yoast',
  label: 'Yoast SEO',
  signs: ['constant:WPSEO_VERSION'],
  domain: {
    label: 'Settings',
    sections: [optionSection('plugins/yoast', ['wpseo', 'wpseo_titles', 'wpseo_social', 'wpseo_taxonomy_meta'])],
  },
  references: [
    { postMeta: '_yoast_wpseo_primary_*', to: 'term' },
    { postMeta: '_yoast_wpseo_*-image-id', to: 'post' },
    { option: 'wpseo_taxonomy_meta', path: '*.*', key: true, to: 'term' },
    { option: 'wpseo_taxonomy_meta', path: '*.*.*-image-id', to: 'post' },
    { option: 'wpseo_titles', path: 'company_or_person_user_id', to: 'user' },
    ...idsAt('option', 'wpseo_titles wpseo_social', '*_logo_id *_image_id social-image-id-* *_policy_id', 'post'),
    ...idsAt(
      'option',
      'wpseo_titles',
      'publishing_principles_id ownership_funding_info_id diversity_staffing_report_id',
      'post',
    ),
  ],
  local: [...localIn('wpseo', OF_ONE_SITE), ...localIn('wpseo_titles', '*_logo_meta')],
  liveMeta: { '*': ['_yoast_wpseo_linkdex', '_yoast_wpseo_content_score'] },
};
