import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: ['apps/cli/src/galley.ts'],
  platform: 'node',
  target: 'node20',
  fixedExtension: false,
  dts: false,
  logLevel: 'warn',
});
