import { builtInOptions } from '../domains.ts';
import { builtInProfiles } from './built-in.ts';
import { tablesIn } from './profile-file.ts';

/** What the bridge does with no allowance. It ships with the plugin, so that no repository has a say in it. */
export function bridgeGrants() {
  const rows = builtInProfiles.flatMap(({ stores = [] }) => stores).filter(({ key }) => key);
  return {
    options: builtInOptions,
    tables: builtInProfiles.flatMap(({ tables = [] }) => tables.flatMap(tablesIn)),
    namedRows: Object.fromEntries(rows.map(({ type, key, id, off = null }) => [type, { key, id, off }])),
    code: builtInProfiles.flatMap(({ code = [] }) => code),
    caches: builtInProfiles.flatMap(({ signs, caches }) => (caches ? { signs, ...caches } : [])),
    profiles: builtInProfiles.map(({ id }) => id),
  };
}
