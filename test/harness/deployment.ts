import type { InputOf } from '@galley/sync';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { startDebianHost } from './debian-host.ts';
import { TestGalley } from './galley.ts';
import type { SiteOptions, TestHost } from './site.ts';

export interface PairOptions {
  /** PHP that fills staging before anything is committed. */
  fill?: string;
  /** One from `sharedHost`, which spares each test the start of a database server. */
  host?: TestHost;
  staging?: SiteOptions;
  production?: SiteOptions;
  settings?: Partial<InputOf<'addSite'>>;
}

/**
 * Gives each test a staging and a production site that follow one branch. Their IDs are disjoint unless the options say
 * otherwise. Unless they name a host, the sites' host lasts for one test.
 */
export async function sitePair({ fill, settings, ...options }: PairOptions = {}) {
  const host = options.host ?? (await startDebianHost());
  if (!options.host) onTestFinished(() => host.stop());
  const staging = await host.site('staging', options.staging ?? { firstId: 1_000_000 });
  const production = await host.site('production', options.production ?? { firstId: 2_000_000, tablePrefix: 'live_' });
  const galley = await TestGalley.forThisTest();
  if (fill) await staging.php(fill);
  await galley.connect(staging, settings);
  await galley.connect(production, settings);

  const commit = (site = staging) => galley.call('commit', { site: site.name, message: `Work on ${site.name}` });
  const deploy = async (flags: Omit<InputOf<'apply'>, 'site'> = {}) => {
    await commit();
    return galley.call('apply', { site: 'production', ...flags });
  };
  return { host, staging, production, galley, commit, deploy };
}

/** The same, with staging deployed to production once. */
export async function deployedPair(options: PairOptions = {}) {
  const pair = await sitePair(options);
  await pair.deploy({ force: true, prune: true });
  return pair;
}

/** One host for all the tests of a file. */
export function sharedHost(): () => TestHost {
  let host: TestHost;
  beforeAll(async () => {
    host = await startDebianHost();
  });
  afterAll(() => host?.stop());
  return () => host;
}
