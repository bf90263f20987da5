import { optionSection } from '../sections.ts';
import { idsAt, type Plugin } from './plugin.ts';

const DOCUMENTS = ['_elementor_data', '_elementor_page_settings'];

export const elementor: Plugin = {
  id: 'elementor',
  label: 'Elementor',
  signs: ['constant:ELEMENTOR_VERSION', 'postType:elementor_library'],
  postTypes: { elementor_library: 'Templates and kits' },
  taxonomies: { elementor_library_type: 'Types of templates', elementor_library_category: 'Categories of templates' },
  domain: { label: 'Active kit', sections: [optionSection('plugins/elementor', ['elementor_active_kit'])] },
  references: [
    ...DOCUMENTS.flatMap(
      (postMeta): NonNullable<Plugin['references']> => [
        // An element's own id may be all digits too, but has no url beside it.
        { postMeta, path: '**.id', when: { url: '*' }, to: 'post' },
        { postMeta, path: '**.value', when: { $$type: '*-attachment-id' }, to: 'post' },
        {
          postMeta,
          path: '**.__dynamic__.*',
          pattern: /%22(?:popup|post_id|attachment_id)%22%3A%22([1-9]\d*)(?=%22)/g,
          to: 'post',
        },
        ...idsAt('postMeta', postMeta, '**.template_id **.templateID **.*posts_ids.*', 'post'),
        ...idsAt('postMeta', postMeta, '**.*clude_term_ids.*', 'term'),
        ...idsAt('postMeta', postMeta, '**.*clude_authors.*', 'user'),
      ],
    ),
    {
      postMeta: '_elementor_conditions',
      path: '*',
      pattern: /^\w+\/singular\/(?!in_|\w*by_author)[\w-]+\/([1-9]\d*)$/g,
      to: 'post',
    },
    {
      postMeta: '_elementor_conditions',
      path: '*',
      pattern: /^\w+\/(?:archive\/(?!author)|singular\/in_)[\w-]+\/([1-9]\d*)$/g,
      to: 'term',
    },
    { postMeta: '_elementor_conditions', path: '*', pattern: /^\w+\/\w+\/\w*author\/([1-9]\d*)$/g, to: 'user' },
    { option: 'elementor_*_kit', to: 'post' },
    { shortcode: 'elementor-template', path: 'id', to: 'post' },
  ],
  liveMeta: {
    '*': ['_elementor_css', '_elementor_element_cache', '_elementor_page_assets', '_elementor_controls_usage'],
  },
};
