import type { Item } from '../items/codec.ts';
import { optionSection } from '../sections.ts';
import { idsAt, type Plugin } from './plugin.ts';

const CONDITIONS = '_generate_element_*_conditions';
const MODULES = ['', 'spacing_', 'menu_plus_', 'secondary_nav_', 'blog_', 'background_', 'woocommerce_'];

export const generatePress: Plugin = {
  id: 'generatepress',
  label: 'GeneratePress',
  signs: ['constant:GENERATE_VERSION', 'postType:gp_elements'],
  postTypes: { gp_elements: 'Elements' },
  domain: {
    label: 'Theme settings',
    sections: [
      optionSection('plugins/generatepress', [
        ...MODULES.map((name) => `generate_${name}settings`),
        'generate_package_*',
      ]),
    ],
  },
  references: [
    // "post:taxonomy:category" is about a term, so that rule comes first.
    { postMeta: CONDITIONS, path: '*.object', when: { rule: '*taxonomy:*' }, to: 'term' },
    { postMeta: CONDITIONS, path: '*.object', when: { rule: 'post:*' }, to: 'post' },
    ...idsAt('postMeta', '_generate_*_logo', '', 'post'),
  ],
};

/** Whether the item is an Element whose body runs as PHP. */
export function runsPhp({ meta }: Item): boolean {
  const flag = (meta as Record<string, unknown> | undefined)?._generate_hook_execute_php;
  return Boolean(flag) && flag !== '0';
}
