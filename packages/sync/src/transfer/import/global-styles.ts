import { groupBy, type Item } from '@galley/content';
import type { ImportJob } from './job.ts';
import type { Body, StagedEntry } from './staged.ts';

/**
 * A site's tables may hold several global styles for one theme, as when two requests open the site editor at once, and
 * a branch has room for one. Styles that somebody has set are kept before empty ones. After that the choice is
 * WordPress's own: published, and the newest. Returns the others, which it reports.
 */
export function surplusStyles(entries: StagedEntry[], { scratch, report, branch }: ImportJob): Set<StagedEntry> {
  const styles = entries.filter(({ section, heading }) => section.type === 'wp_global_styles' && heading.theme);
  const surplus = new Set<StagedEntry>();
  for (const [theme, rivals] of groupBy(styles, ({ heading }) => heading.theme)) {
    const [kept, ...others] = rivals
      .map((staged) => {
        const { rows, defaults, file } = JSON.parse(scratch.get(staged.place).toString()) as Body;
        const item: Item = file?.item ?? { ...defaults, ...rows };
        const isEmpty = hasNoStyles(staged, item);
        return { staged, isEmpty, isShown: item.status === 'publish', date: staged.heading.date ?? '' };
      })
      .sort((a, b) => +a.isEmpty - +b.isEmpty || +b.isShown - +a.isShown || b.date.localeCompare(a.date));
    for (const { staged, isEmpty } of others) {
      const reason = `The source has several global styles for the theme ${theme}, and a site uses one. Those of ${kept?.staged.where} are taken, and the ${isEmpty ? 'empty ones' : 'ones'} of ${staged.where} are left out.`;
      report.add(staged, 'duplicate', reason);
      branch.context.warnings.add('styles_left_out', reason);
      surplus.add(staged);
    }
  }
  return surplus;
}

/** Whether these are global styles in which nothing is set. Content may be given as text, or as its lines. */
export function hasNoStyles({ section }: StagedEntry, { content }: Item): boolean {
  if (section.type !== 'wp_global_styles') return false;
  const text = Array.isArray(content) ? content.join('\n') : String(content ?? '');
  try {
    const { version: _, isGlobalStylesUserThemeJSON: __, ...set } = JSON.parse(text.trim() || '{}');
    return Object.values(set).every((value) => /^(\{\}|\[\]|null)$/.test(JSON.stringify(value)));
  } catch {
    return false;
  }
}
