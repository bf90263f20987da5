import { type Section, sectionOf } from '@galley/content';
import { storedVersionOf } from '../site/compare/stored-uses.ts';
import { jsonBlobOf } from '../state/version.ts';
import type { Sides } from './side.ts';

/** A whole value in a file, in JSON within it, in a token or in a shortcode. */
const VALUE = /(?<=[:"=,])[^"\\{}|\s[\],:=]{1,300}(?=["\\}|\],\s])/g;

/**
 * For each of the items, those on the target whose files name it. If none names its key, they are the pages
 * that may name it where no rule translates: by its slug, or by its ID on the source.
 */
export function usersOfEach({ source, target }: Sides, used: string[], skipped: Set<string>): string[][] {
  const { branch, items } = target.comparison;
  const users = used.map(() => ({ sure: [] as string[], likely: [] as string[] }));
  const lists = new Map<string, string[][]>();
  const listUnder = (word: string, list: string[]) => lists.set(word, [...(lists.get(word) ?? []), list]);
  for (const [at, { sure, likely }] of users.entries()) {
    const reference = used[at] as string;
    listUnder(reference, sure);
    if (!/^(post|term|table|menu)$/.test((sectionOf(reference) as Section).kind)) continue;
    for (const word of [source.idOf(reference), target.item(reference)?.slug])
      if (word) listUnder(String(word), likely);
  }
  for (const state of items.values()) {
    if (skipped.has(state.reference) || state.section.kind === 'comment' || !state.object) continue;
    const isRead = state.live !== undefined && branch.draft.has(jsonBlobOf(state.live));
    const version = isRead ? state.live : storedVersionOf(branch, state);
    const text = version ? branch.draft.readBlob(jsonBlobOf(version)).toString() : '';
    // A small number is mostly a count or a size, unless a shortcode is given it.
    const isTelling = (word: string) => !/^\d\d?$/.test(word) || text.includes(`=\\"${word}\\"`);
    for (const word of [...new Set(text.match(VALUE))].filter(isTelling))
      for (const list of lists.get(word) ?? []) list.push(state.reference);
  }
  return users.map(({ sure, likely }) => (sure.length > 0 ? sure : likely.filter((one) => target.isPage(one))));
}
