import { domainOf, MAX_ITEM_BYTES } from '@galley/content';
import type { ActivePlugin } from '@galley/wordpress';
import type { Branch } from '../../branch/branch.ts';
import {
  COMMITS_UNTIL_RENEWED,
  type PluginRecord,
  pluginsTrailer,
  recordedPlugins,
} from '../../branch/history/plugin-trailer.ts';
import { jsonBlobOf, type Version } from '../../state/version.ts';
import type { Connection } from '../connection/connection.ts';
import { type Holding, holdingsOf, profileIdOf } from './holdings.ts';
import { ownerFinder, SURELY } from './owners.ts';

type Versions = ReadonlyMap<string, Version | undefined>;

export const pluginsOnRecord = ({ repository, head }: Branch) =>
  recordedPlugins(repository.history(head ? [head] : []));

/** The trailer for a commit of these versions, unless the history already says the same of the site's plugins. */
export function trailersForPlugins(connection: Connection, branch: Branch, committed: Versions): string[] {
  const { info, site } = connection;
  if (!info.plugins) return [];
  const { holdings } = holdingsOf(connection, info.plugins);
  const earlier = pluginsOnRecord(branch).get(site.name);
  if (!earlier && holdings.length === 0) return [];

  const before = new Map(earlier?.plugins.map((record) => [record.id, record]));
  const undecided = holdings.filter(({ record }) => !before.get(record.id)?.used);
  // The whole branch is read only for a plugin that is new to the record.
  const hasNew = undecided.some(({ record }) => !before.has(record.id));
  const items = hasNew ? new Map([...branch.snapshot.items, ...committed]) : committed;
  const isUsed = usesIn(marksIn(branch, undecided.length > 0 ? items : new Map()), connection, info.plugins.active);
  const records = holdings.map((holding): PluginRecord => {
    const { id, name, major, profile, tables, options, hidden, domains } = holding.record;
    const used = before.get(id)?.used || isUsed(holding) || undefined;
    return { id, name, major, profile, used, tables, options, hidden, domains };
  });
  const trailer = pluginsTrailer(site.name, records);
  const isOnRecord =
    earlier && earlier.age < COMMITS_UNTIL_RENEWED && pluginsTrailer(site.name, earlier.plugins) === trailer;
  return isOnRecord ? [] : [trailer];
}

/** What items have that some plugin may be needed for. Blocks go by their namespaces. */
type Marks = Record<'domains' | 'blocks' | 'shortcodes' | 'meta', Set<string>>;

const BLOCK_OR_SHORTCODE = /<!-- wp:([a-z][\w-]{0,63})\/|\[([a-zA-Z][\w-]{0,63})[\s\]/]/g;

function marksIn({ draft, repository }: Branch, items: Versions): Marks {
  const marks: Marks = { domains: new Set(), blocks: new Set(), shortcodes: new Set(), meta: new Set() };
  for (const [reference, version] of items) {
    if (version === undefined) continue;
    marks.domains.add(domainOf(reference)?.id ?? '');
    const blob = jsonBlobOf(version);
    if (repository.has(blob) && repository.blobSize(blob) > MAX_ITEM_BYTES) continue;
    const text = draft.readBlob(blob).toString();
    for (const [, block, shortcode = ''] of text.matchAll(BLOCK_OR_SHORTCODE))
      block ? marks.blocks.add(block) : marks.shortcodes.add(shortcode);
    for (const key of metaKeysIn(text)) marks.meta.add(key);
  }
  return marks;
}

/** A file that somebody broke in Git is reported by whatever has to use it. */
function metaKeysIn(text: string): string[] {
  try {
    return Object.keys(JSON.parse(text).meta ?? {});
  } catch {
    return [];
  }
}

function usesIn(marks: Marks, { profiles }: Connection, active: ActivePlugin[]): (holding: Holding) => boolean {
  const ownerOf = ownerFinder(active);
  const named = new Set([...marks.blocks, ...marks.meta].map((name) => ownerOf(name, SURELY)));
  const ofProfiles = [...marks.domains].flatMap((id) => profiles.domain(id) ?? []).map(profileIdOf);
  return ({ record, plugin }) =>
    (record.profile !== undefined && ofProfiles.includes(record.profile)) ||
    (plugin !== undefined &&
      (named.has(plugin) ||
        plugin.blocks.some((name) => marks.blocks.has(name)) ||
        plugin.shortcodes.some((tag) => marks.shortcodes.has(tag)) ||
        plugin.postTypes.some((type) => marks.domains.has(`custom_post_type_${type}`)) ||
        plugin.taxonomies.some((type) => marks.domains.has(`custom_taxonomy_${type}`))));
}
