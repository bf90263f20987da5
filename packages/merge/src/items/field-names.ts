const NAMES = new Map([
  ['dateGmt', 'Date'],
  ['menuOrder', 'Order'],
  ['commentStatus', 'Comments'],
  ['pingStatus', 'Pingbacks'],
  ['mimeType', 'File type'],
  ['autoAdd', 'Adding of new pages'],
  ['items', 'Menu entries'],
  ['url', 'Address'],
  ['xfn', 'Link relationship'],
  ['to', 'Destination'],
  ['post_tag', 'Tags'],
  ['category', 'Categories'],
  ['_thumbnail_id', 'Featured image'],
  ['_wp_page_template', 'Template'],
  ['_wp_attachment_image_alt', 'Alternative text'],
  ['blogname', 'Site title'],
  ['blogdescription', 'Tagline'],
]);

/** "media-text", "mediaText" and "media_text" are all "Media text". */
export function humanize(name: string): string {
  const words = name.replace(/([a-z])([A-Z])/g, '$1 $2').replace(/[-_]+/g, ' ');
  return words.trim().replace(/^(.)(.*)$/su, (_, first, rest) => first.toUpperCase() + rest.toLowerCase());
}

export const fieldName = (field: string): string => NAMES.get(field) ?? humanize(field);

export const metaName = (key: string): string => NAMES.get(key.startsWith('_') ? key : '') ?? `Custom field ${key}`;
