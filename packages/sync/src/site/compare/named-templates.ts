import { isTemplateType, templateName } from '@galley/content';
import type { Comparison } from './comparison.ts';

/** Finds the items behind the names of templates and parts, among those for the site's theme. */
export function templateFinder({ items, branch, connection }: Comparison): (name: string) => string[] {
  let byName: Map<string, string> | undefined;
  const index = () => {
    const names = new Map<string, string>();
    for (const { reference, section, object } of items.values()) {
      const heading = isTemplateType(section.type) ? (object ?? branch.snapshot.itemIfValid(reference)) : undefined;
      if (heading?.theme === connection.info.theme) names.set(templateName(section.type, heading.slug), reference);
    }
    return names;
  };
  return (name) => {
    byName ??= index();
    return byName.has(name) ? [byName.get(name) as string] : [];
  };
}

/** The templates that WordPress gives one page or term for its slug alone. */
export function templatesBySlug(type: string, slug: unknown): string[] {
  const prefix = { page: 'page', category: 'category', post_tag: 'tag' }[type];
  const prefixes = prefix ? [prefix] : [`single-${type}`, `taxonomy-${type}`];
  return prefixes.map((start) => templateName('wp_template', `${start}-${slug}`));
}
