import { optionSection } from '../sections.ts';
import { idsAt, type Plugin } from './plugin.ts';

const BLOCKS = 'generateblocks*/*';

export const generateBlocks: Plugin = {
  id: 'generateblocks',
  label: 'GenerateBlocks',
  signs: ['constant:GENERATEBLOCKS_VERSION', 'postType:gblocks_styles'],
  postTypes: { gblocks_styles: 'Global styles', gblocks_condition: 'Conditions' },
  taxonomies: { gblocks_condition_cat: 'Categories of conditions', gblocks_pattern_collections: 'Pattern collections' },
  domain: {
    label: 'Settings',
    sections: [
      optionSection('plugins/generateblocks', [
        'generateblocks',
        'gb_use_v1_blocks',
        'generateblocks_pattern_libraries',
      ]),
    ],
  },
  references: [
    ...idsAt('block', BLOCKS, 'mediaId postId bgImage.id query.post*__*in.**', 'post'),
    ...idsAt('block', BLOCKS, 'query.tax_query*.*.terms.**', 'term'),
    ...idsAt('block', BLOCKS, 'query.author__*in.**', 'user'),
    { block: '*', path: 'gbBlockCondition', to: 'post' },
    { postMeta: '_gb_conditions', path: '**.value.**', when: { type: 'location', rule: '*taxonomy:*' }, to: 'term' },
    { postMeta: '_gb_conditions', path: '**.value.**', when: { type: 'location', rule: 'post:*' }, to: 'post' },
  ],
  local: [{ option: 'generateblocks_pattern_libraries', path: '*.publicKey' }],
  liveMeta: { '*': ['_generateblocks_dynamic_css_version', '_generateblocks_reusable_blocks'] },
};
