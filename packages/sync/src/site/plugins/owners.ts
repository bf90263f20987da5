import { fitsAny, type Profile } from '@galley/content';
import type { ActivePlugin } from '@galley/wordpress';
import { firstWord, likeness, plain } from './names.ts';

/** Words that start the names of any plugin's code, or of WordPress's. */
const COMMON_WORDS = ['wp', 'wordpress', 'get', 'set', 'is', 'has', 'the', 'add', 'update', 'delete', 'register'];

/** How surely a name is a plugin's. From here on, it starts with the plugin's slug or with a prefix of its code. */
export const SURELY = 2.5;

function prefixesOf({ prefixes, postTypes, taxonomies, shortcodes, blocks }: ActivePlugin): Set<string> {
  const words = [...prefixes, ...postTypes, ...taxonomies, ...shortcodes, ...blocks].map(firstWord);
  return new Set(words.map((word) => word.toLowerCase()).filter((word) => !COMMON_WORDS.includes(word)));
}

function sharedStart(one: string, other: string): number {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length++;
  return length;
}

/** Tells whose a table, an option or a meta key is, from its name. A plugin comes before its add-ons. */
export function ownerFinder(plugins: ActivePlugin[]): (name: string, atLeast?: number) => ActivePlugin | undefined {
  const candidates = plugins
    .toSorted((a, b) => a.slug.length - b.slug.length)
    .map((plugin) => ({ plugin, slugs: [plugin.slug, plugin.textDomain], prefixes: prefixesOf(plugin) }));
  return (name, atLeast = 1) => {
    const word = firstWord(name).toLowerCase();
    const scored = candidates.map(({ plugin, slugs, prefixes }) => ({
      plugin,
      score: Math.max(likeness(name, { name: plugin.name, slugs }), prefixes.has(word) ? SURELY : 0),
      shared: sharedStart(plain(name), plain(plugin.slug)),
    }));
    const [best] = scored.sort((a, b) => b.score - a.score || b.shared - a.shared);
    return best && best.score >= atLeast ? best.plugin : undefined;
  };
}

/** The active plugin that a profile is about, if one can be told. A theme's profile has none. */
export function pluginOf(profile: Profile, plugins: ActivePlugin[]): ActivePlugin | undefined {
  const shows = (sign: string) => profile.signs.includes(sign);
  const ownTypes = Object.keys(profile.postTypes ?? {});
  const labels = [profile.id, profile.label].map(plain);
  const tests: ((plugin: ActivePlugin) => boolean)[] = [
    ({ slug }) => shows(`plugin:${slug}`),
    ({ postTypes }) => postTypes.some((type) => shows(`postType:${type}`)),
    ({ taxonomies }) => taxonomies.some((type) => shows(`taxonomy:${type}`)),
    ({ slug, name }) => labels.includes(plain(slug)) || labels.includes(plain(name)),
    ({ postTypes }) => postTypes.some((type) => fitsAny(ownTypes, type)),
  ];
  const byName = profile.signs.filter((sign) => /^(constant|table):/.test(sign)).map((sign) => sign.split(':')[1]);
  const ownerOf = ownerFinder(plugins);
  return [...tests.map((test) => plugins.find(test)), ...byName.map((name = '') => ownerOf(name, SURELY))].find(
    Boolean,
  );
}
