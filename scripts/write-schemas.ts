import { mkdirSync, writeFileSync } from 'node:fs';
import { builtInOptions, publishedSchemas } from '@galley/content';

const folder = new URL('../schemas/', import.meta.url);
mkdirSync(folder, { recursive: true });
for (const [name, schema] of publishedSchemas())
  writeFileSync(new URL(name, folder), `${JSON.stringify(schema, null, 2)}\n`);

const optionList = new URL('../apps/bridge/plugin/built-in-options.json', import.meta.url);
writeFileSync(optionList, `${JSON.stringify(builtInOptions, null, 2)}\n`);
