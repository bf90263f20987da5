import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: ['apps/cli/src/galley.ts'],
  platform: 'node',
  target: 'node20',
  fixedExtension: false,
  dts: false,
  // Vite builds the web UI into dist/web.
  clean: ['dist/*.js'],
  logLevel: 'warn',
});
