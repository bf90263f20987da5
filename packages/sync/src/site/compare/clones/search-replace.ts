import { parsePrintedItem, pathOf, printItem } from '@galley/content';
import { combine } from '@galley/errors';
import { flatTextOf, flatten } from '../../../branch/respelling.ts';
import { jsonBlobOf } from '../../../state/version.ts';
import type { Comparison } from '../comparison.ts';
import { type ItemState, LEFT_OUT } from '../item-state.ts';
import { keepBaseBlobs } from '../live-blobs.ts';

const WORD = /[^\s"'<>\\]+/g;
const UNOPENED = /"\$raw"/g;

/** The parts of an address that a search and replace may be given, the longest first. */
function formsOf(url: string): string[] {
  const { hostname } = new URL(url);
  return [...new Set([url.replace(/^\w+:\/\//, ''), hostname, hostname.replace(/^www\./, '')])];
}

/**
 * An export of a copied site, less the harm of a search and replace. Replacing the host also hits e-mail addresses and
 * prose, so that is taken back in each word that Git has with the origin's host, and not with the copy's.
 */
export function undoSearchReplace(comparison: Comparison, item: ItemState, exported: string): string {
  const { clone, connection, branch, context } = comparison;
  if (!clone) return exported;
  const { site, info } = connection;
  const own = formsOf(info.addresses.home);
  const unopened = exported.match(UNOPENED)?.length ?? 0;
  if (unopened === 0 && !own.some((form) => exported.includes(form))) return exported;
  const inherited = item.base?.inherited ? item.base.exported : undefined;
  const earlier = [item.base?.applied, item.branch, inherited].flatMap((version) =>
    version && branch.draft.has(jsonBlobOf(version)) ? flatTextOf(branch, item.reference, version) : [],
  );

  if (earlier.length > 0 && earlier.every((text) => (text.match(UNOPENED)?.length ?? 0) < unopened)) {
    const message = combine`A serialized value in it no longer opens, as after a search and replace in plain SQL, so ${LEFT_OUT}. Copy ${clone.origin.name} again, and replace with a tool that knows serialized data.`;
    item.held = { code: 'damaged_by_replacement', message };
  }
  const known = new Set(earlier.join('\n').match(WORD));
  const swaps = own.flatMap((form) => formsOf(clone.origin.home).map((original) => [form, original] as const));
  const flat = flatten(item.reference, exported);
  const text = flat.replace(WORD, (word) => {
    const originals = known.has(word) ? [] : swaps.map(([form, original]) => word.replaceAll(form, original));
    return originals.find((original) => known.has(original)) ?? word;
  });
  if (text === flat) return exported;
  const message = `A search and replace on ${site.name} also changed the host in e-mail addresses or prose. That is no edit, and stays on the site.`;
  context.warnings.add('over_replaced', message, pathOf(item.reference));
  return printItem(item.reference, parsePrintedItem(item.reference, text));
}

/** A tool that loads WordPress replaces after the bridge has taken stock, in words that only the inherited version has. */
export async function rereadInherited(comparison: Comparison, keepBlobs: boolean): Promise<void> {
  const altered = [...comparison.items.values()].filter(
    ({ read, base, live }) => read && base?.inherited && live !== base.exported,
  );
  await keepBaseBlobs(comparison, altered);
  await comparison.read(altered, keepBlobs);
}
