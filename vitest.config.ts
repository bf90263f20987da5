import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// The first test that needs WordPress Playground, or GitHub's API description, also fetches it.
const slow = { testTimeout: 900_000, hookTimeout: 900_000 };
const onPostgres = { ...slow, globalSetup: 'test/harness/postgres-cluster.ts' };

export default defineConfig({
  test: {
    // A test spends much of its time waiting for its servers, so even two cores can take two at once.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    projects: [
      {
        test: {
          name: 'unit',
          include: ['{apps,packages}/*/src/**/*.test.ts', 'test/fuzz/*.test.ts'],
          testTimeout: 120_000,
        },
      },
      { test: { name: 'playground', include: ['test/playground/**/*.test.ts'], ...slow } },
      {
        test: {
          name: 'integration',
          include: ['test/{integration,faults,package,compatibility}/**/*.test.ts'],
          ...slow,
        },
      },
      {
        test: {
          name: 'browser',
          include: ['test/browser/**/*.test.ts'],
          // All files share one pair of sites, and the first test pays for starting them.
          isolate: false,
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          ...slow,
        },
      },
      {
        test: {
          name: 'postgres',
          include: [
            '{apps/server,packages/sync}/src/**/*.test.ts',
            'test/integration/{service-sites,upkeep}.test.ts',
            'test/postgres/*.test.ts',
          ],
          ...onPostgres,
        },
      },
      { test: { name: 'postgres-integration', include: ['test/integration/**/*.test.ts'], ...onPostgres } },
      { test: { name: 'live', include: ['test/live/**/*.test.ts'], ...slow } },
    ],
  },
});
