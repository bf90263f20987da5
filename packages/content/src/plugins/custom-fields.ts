import type { Entity, ReferenceRule, Target } from '../references/rules.ts';
import type { Plugin } from './plugin.ts';

export const FIELD_KEY = /^field_[\w-]{1,190}$/;
export const FIELD_POST_TYPE = 'acf-field';

const anywhere = (to: Entity): Target[] => [{ path: '**', to }];

const TARGETS_BY_TYPE = new Map<string, Target[]>([
  ...['image', 'file', 'gallery', 'post_object', 'relationship', 'page_link'].map((type): [string, Target[]] => [
    type,
    anywhere('post'),
  ]),
  ['taxonomy', anywhere('term')],
  ['nav_menu', anywhere('term')],
  ['user', anywhere('user')],
  ['icon_picker', [{ path: 'value', when: { type: 'media_library' }, to: 'post' }]],
]);

/** Where the value of a field of this type holds IDs. */
export const fieldTargets = (type: string): Target[] => TARGETS_BY_TYPE.get(type) ?? [];

const location = (param: string, to: Entity): ReferenceRule => ({
  postContent: 'acf-field-group',
  path: 'location.*.*.value',
  when: { param },
  to,
});

export const customFields: Plugin = {
  id: 'acf',
  label: 'ACF or Secure Custom Fields',
  signs: ['postType:acf-field-group'],
  postTypes: {
    'acf-field-group': 'Field groups',
    [FIELD_POST_TYPE]: 'Fields',
    'acf-post-type': 'Post type definitions',
    'acf-taxonomy': 'Taxonomy definitions',
    'acf-ui-options-page': 'Options pages',
  },
  references: [
    ...['post', 'page', 'page_parent'].map((param) => location(param, 'post')),
    ...['nav_menu', 'nav_menu_item'].map((param) => location(param, 'term')),
    { postContent: FIELD_POST_TYPE, path: 'default_value.value', when: { type: 'media_library' }, to: 'post' },
  ],
  liveMeta: { '*': ['_acf_changed'] },
};
