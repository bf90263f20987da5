import { fits, type Item, pathOf, tagsIn } from '@galley/content';
import type { Survey } from '@galley/wordpress';
import { z } from 'zod';

const OF_WORDPRESS = ['audio', 'video', 'embed'];

export const tagWithoutRule = z.object({
  place: z.enum(['shortcode', 'block']),
  name: z.string(),
  items: z.int().describe('How many items use it.'),
  example: z.string().describe('The path of one.'),
});
type Tag = z.infer<typeof tagWithoutRule>;

/** Counts the items that use each shortcode and each block of a plugin. */
export class TagCount {
  readonly #tags = new Map<string, Tag>();

  note(reference: string, item: Item): void {
    for (const { place, name } of tagsIn(reference, item)) {
      const tag = this.#tags.get(name) ?? { place, name, items: 0, example: pathOf(reference) };
      this.#tags.set(name, { ...tag, items: tag.items + 1 });
    }
  }

  /** A word in brackets is a shortcode only if the site has registered it. The first bridge does not tell. */
  withoutRule({ shortcodes }: Survey, rules: Partial<Record<Tag['place'], string | undefined>>[]): Tag[] {
    const isOfPlugin = (name: string) =>
      !OF_WORDPRESS.includes(name) && (shortcodes?.includes(name) ?? /[_-]/.test(name));
    const hasRule = ({ place, name }: Tag) =>
      rules.some((rule) => rule[place] !== '*' && fits(rule[place] ?? '', name));
    return [...this.#tags.values()]
      .filter((tag) => (tag.place === 'block' || isOfPlugin(tag.name)) && !hasRule(tag))
      .sort((a, b) => b.items - a.items || (a.name < b.name ? -1 : 1));
  }
}
