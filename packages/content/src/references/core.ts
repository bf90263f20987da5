import type { Entity, IdRule } from './rules.ts';

const blocks = (names: string, path: string, to: IdRule['to']): IdRule[] =>
  names.split(' ').map((name) => ({ block: `core/${name}`, path, to }));

const shortcodes = (names: string, attributes: string): IdRule[] =>
  names.split(' ').flatMap((shortcode) => attributes.split(' ').map((path) => ({ shortcode, path, to: 'post' })));

function linkTarget({ kind, type }: Record<string, string>): Entity | undefined {
  if (kind) return kind === 'taxonomy' ? 'term' : kind === 'post-type' ? 'post' : undefined;
  if (type === 'post' || type === 'page') return 'post';
  return type === 'category' || type === 'tag' || type === 'post_tag' ? 'term' : undefined;
}

/** Where WordPress itself keeps IDs, apart from columns and from the markup in markup.ts. */
export const coreReferences: IdRule[] = [
  ...blocks('image cover audio video file playlist-track page-list-item', 'id', 'post'),
  ...blocks('media-text', 'mediaId', 'post'),
  ...blocks('gallery', 'ids.*', 'post'),
  ...blocks('gallery', 'images.*.id', 'post'),
  ...blocks('video', 'tracks.*.id', 'post'),
  ...blocks('block navigation', 'ref', 'post'),
  ...blocks('navigation', 'navigationMenuId', 'post'),
  ...blocks('navigation-link navigation-submenu', 'id', linkTarget),
  ...blocks('page-list', 'parentPageID', 'post'),
  ...blocks('query', 'query.taxQuery.**', 'term'),
  ...blocks('query', 'query.categoryIds.*', 'term'),
  ...blocks('query', 'query.tagIds.*', 'term'),
  ...blocks('query', 'query.exclude.*', 'post'),
  ...blocks('query', 'query.parents.*', 'post'),
  ...blocks('query', 'query.author.**', 'user'),
  ...blocks('terms-query', 'termQuery.include.*', 'term'),
  ...blocks('latest-posts', 'categories', 'term'),
  ...blocks('latest-posts', 'categories.*.id', 'term'),
  ...blocks('latest-posts', 'selectedAuthor', 'user'),
  ...blocks('avatar', 'userId', 'user'),
  ...blocks('post-comment', 'commentId', 'comment'),
  { block: '*', path: 'style.background.backgroundImage.id', to: 'post' },
  { block: '*', path: 'metadata.patternName', prefix: 'core/block/', to: 'post' },
  { block: '*', path: 'metadata.categories.*', to: 'term' },
  { block: '*', path: 'metadata.noteId.**', to: 'comment' },
  // A pattern's override of an image block.
  ...blocks('block', 'content.*.id', 'post'),

  ...shortcodes('gallery playlist', 'ids include exclude id'),
  ...shortcodes('caption wp_caption', 'id').map((rule) => ({ ...rule, prefix: 'attachment_' })),

  ...['p', 'page_id', 'attachment_id', 'preview_id'].map((query): IdRule => ({ query, to: 'post' })),
  { query: 'cat', to: 'term' },
  { query: 'author', to: 'user' },

  { postMeta: '_thumbnail_id', to: 'post' },
  { postContent: 'wp_global_styles', path: '**.backgroundImage.id', to: 'post' },

  ...['page_on_front', 'page_for_posts', 'wp_page_for_privacy_policy', 'site_icon', 'site_logo'].map(
    (option): IdRule => ({ option, to: 'post' }),
  ),
  { option: 'default_category', to: 'term' },
  { option: 'default_email_category', to: 'term' },
  { option: 'default_term_*', to: 'term' },

  { widget: 'nav_menu', widgetClass: 'WP_Nav_Menu_Widget', path: 'nav_menu', to: 'term' },
  { widget: 'links', widgetClass: 'WP_Widget_Links', path: 'category', to: 'term' },
  { widget: 'pages', widgetClass: 'WP_Widget_Pages', path: 'exclude', to: 'post' },
  { widget: 'media_*', widgetClass: 'WP_Widget_Media_*', path: 'attachment_id', to: 'post' },
  { widget: 'media_gallery', widgetClass: 'WP_Widget_Media_Gallery', path: 'ids.**', to: 'post' },

  { themeMod: 'custom_logo', to: 'post' },
  { themeMod: 'header_video', to: 'post' },
  { themeMod: 'header_image_data', path: 'attachment_id', to: 'post' },
];

/** Template slugs that end in an ID. */
export const templateSlugReferences: [RegExp, Entity][] = [
  [/^page-(?=\d+$)/, 'post'],
  [/^(category|tag|taxonomy-.+)-(?=\d+$)/, 'term'],
  [/^author-(?=\d+$)/, 'user'],
];
