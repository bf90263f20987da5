// Bundles the CLI and the service into dist/, and the web UI into dist/web. It prints only what goes wrong.
import path from 'node:path';
import { build as bundle } from 'tsdown';
import { build as buildWeb } from 'vite';

const root = path.dirname(import.meta.dirname);

await bundle({
  cwd: root,
  config: false,
  entry: ['apps/cli/src/galley.ts'],
  platform: 'node',
  target: 'node20',
  fixedExtension: false,
  dts: false,
  clean: ['dist/*.js'],
  // It warns of slow plugins whenever the machine is busy.
  inputOptions: { checks: { pluginTimings: false } },
  logLevel: 'warn',
});
await buildWeb({
  root: path.join(root, 'apps/web'),
  build: { rolldownOptions: { checks: { pluginTimings: false } } },
  logLevel: 'warn',
});
