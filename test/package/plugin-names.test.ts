import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { builtInProfiles } from '../../packages/content/src/profiles/built-in.ts';

/** Where a plugin's name belongs: with the profiles, in its class, and in the readers of files that other tools wrote. */
const EXEMPT = [
  'packages/content/src/profiles/built-in.ts',
  'apps/bridge/plugin/src/Plugins/',
  'packages/transfer/src/pushpull/',
  'packages/transfer/src/detect.ts',
  'packages/transfer/src/wordpress/polylang.ts',
  'packages/transfer/src/wordpress/dump.ts',
];
/** Prefixes of plugins' own names that differ from their profiles' IDs. */
const PREFIXES = ['wpseo', 'icl_', 'pll_', 'wc_', 'wpcf7', 'gblocks', 'gp_elements', 'flamingo', 'tribe_'];

it('no other source file names a plugin', () => {
  const names = [...builtInProfiles.map(({ id }) => id.replaceAll('_', '[ _-]?')), ...PREFIXES];
  const naming = new RegExp(`(?<![a-z])(${names.filter((name) => !name.startsWith('other')).join('|')})`, 'i');
  const sources = execFileSync('git', ['ls-files', 'packages/*/src/*', 'apps/*/src/*', 'apps/bridge/plugin/*.php'])
    .toString()
    .split('\n')
    .filter((path) => /\.(tsx?|php)$/.test(path) && !/\.(test|fixture)\./.test(path))
    .filter((path) => !EXEMPT.some((start) => path.startsWith(start)));
  expect(sources.length).toBeGreaterThan(300);
  const found = sources.flatMap((path) => {
    const name = naming.exec(readFileSync(path, 'utf8'));
    return name ? `${path}: ${name[0]}` : [];
  });
  expect(found).toEqual([]);
});
