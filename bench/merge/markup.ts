import { parse } from '@wordpress/block-serialization-default-parser';
import type { Part } from './page.ts';

function attributesOf({ settings }: Part): string {
  const { file, alt, padding, level, ...plain } = settings;
  const json = JSON.stringify({
    ...(file && { id: 0, sizeSlug: 'large' }),
    ...(level && { level: Number(level) }),
    ...Object.fromEntries(Object.entries(plain).sort()),
    ...(padding && { style: { spacing: { padding } } }),
  });
  return json === '{}' ? '' : `${json.replace('"id":0', `"id":{{@id:${file}}}`)} `;
}

function stylingOf({ type, settings }: Part, ...own: string[]): string {
  const { align, textColor, backgroundColor, fontSize, padding, height } = settings;
  const classes = [
    ...own,
    align && (type === 'image' ? `align${align}` : `has-text-align-${align}`),
    textColor && `has-${textColor}-color`,
    backgroundColor && `has-${backgroundColor}-background-color`,
    textColor && 'has-text-color',
    backgroundColor && 'has-background',
    fontSize && `has-${fontSize}-font-size`,
  ].filter(Boolean);
  const style = padding ? `padding:${padding}` : height && `height:${height}`;
  return (classes.length > 0 ? ` class="${classes.join(' ')}"` : '') + (style ? ` style="${style}"` : '');
}

function htmlOf(block: Part, space: string): string {
  const { type, settings } = block;
  const text = block.words.join(space);
  const element = (tag: string, inner: string, ...classes: string[]) =>
    `<${tag}${stylingOf(block, ...classes)}>${inner}</${tag}>`;
  if (type === 'paragraph') return element('p', text);
  if (type === 'heading') return element(`h${settings.level ?? 2}`, text, 'wp-block-heading');
  if (type === 'list-item') return element('li', text);
  if (type === 'separator') return `<hr${stylingOf(block, 'wp-block-separator')}/>`;
  if (type === 'button') return `<div class="wp-block-button">${element('a', text, 'wp-block-button__link')}</div>`;
  if (type === 'image') {
    const { file, alt = '' } = settings;
    const image = `<img src="{{@file:${file}}}-1024x768.jpg" alt="${alt}" class="wp-image-{{@id:${file}}}"/>`;
    const caption = text && `<figcaption class="wp-element-caption">${text}</figcaption>`;
    return element('figure', image + caption, 'wp-block-image', 'size-large');
  }
  const tag = type === 'list' ? 'ul' : type === 'quote' ? 'blockquote' : (settings.tagName ?? 'div');
  return element(tag, markupOf(block, space), `wp-block-${type}`);
}

/** The children of a container, written the way that the block editor writes them. */
export function markupOf({ children }: Part, space: string): string {
  return children
    .map(
      (block) => `<!-- wp:${block.type} ${attributesOf(block)}-->\n${htmlOf(block, space)}\n<!-- /wp:${block.type} -->`,
    )
    .join('\n\n');
}

/** The page as WordPress's own parser reads it. Only the order of attributes and of classes is left out. */
export function meaningOf(markup: string): string {
  const json = markup.replace(/"id":(\{\{@[^{}]*\}\})/g, '"id":"$1"');
  return JSON.stringify(parse(json), (key, value) => {
    if (key === 'attrs' && value) return Object.entries(value).sort();
    if (typeof value !== 'string') return value;
    return value.replace(/<(\w+)((?: \w+="[^"]*")+)/g, (_, tag: string, attributes: string) => {
      const sorted = attributes.replace(/class="([^"]*)"/, (_, names) => `class="${names.split(' ').sort()}"`);
      return `<${tag}${sorted
        .match(/ \w+="[^"]*"/g)
        ?.sort()
        .join('')}`;
    });
  });
}
