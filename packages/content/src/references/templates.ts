import type { Item } from '../items/codec.ts';

const TEMPLATE_PART = /<!--\s+wp:(?:core\/)?template-part\s[^>]{0,2000}?"slug":\s*"([^"\\]+)"/g;

/** A template or a part, as content names it: by its slug, which the theme may have a file for. */
export const templateName = (type: string, slug: unknown): string => `${type} ${slug}`;

export const isTemplateType = (type: string): boolean => type === 'wp_template' || type === 'wp_template_part';

/** The names of the template that a post has chosen, and of the parts that it shows. */
export function templatesIn({ meta, content }: Item): string[] {
  const chosen = (meta as Item | undefined)?._wp_page_template;
  const parts = (Array.isArray(content) ? content : []).flatMap((line: string) =>
    line.includes('template-part') ? [...line.matchAll(TEMPLATE_PART)] : [],
  );
  return [
    ...(typeof chosen === 'string' && chosen !== 'default' ? [templateName('wp_template', chosen)] : []),
    ...parts.map(([, slug]) => templateName('wp_template_part', slug)),
  ];
}
