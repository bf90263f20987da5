import { groupBy, type Project } from '@galley/content';
import type { Survey } from '@galley/wordpress';
import { z } from 'zod';
import { firstWord, isUnmanagedSetting, likeness } from '../plugins/names.ts';

export const optionGroup = z.object({
  plugin: z.string().describe('An active plugin or the theme, or else the start that the names share.'),
  options: z.array(z.object({ name: z.string(), bytes: z.int() })),
  rule: z.object({ options: z.array(z.string()) }).describe('What to add to galley.json.'),
});

export function unmanagedOptions(survey: Survey, project: Project): z.infer<typeof optionGroup>[] {
  const isUnmanaged = isUnmanagedSetting(project, survey.ofWordPress);
  const options = survey.options.filter(([name]) => isUnmanaged(name));
  const ownerOf = ([name]: (typeof options)[number]) => {
    const [best] = survey.plugins.toSorted((a, b) => likeness(name, b) - likeness(name, a));
    return best && likeness(name, best) > 0 ? best.name : firstWord(name);
  };
  return [...groupBy(options, ownerOf)].map(([plugin, own]) => ({
    plugin,
    options: own.map(([name, bytes]) => ({ name, bytes })),
    rule: { options: own.map(([name]) => name) },
  }));
}
