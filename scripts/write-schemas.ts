import { mkdirSync, writeFileSync } from 'node:fs';
import { bridgeGrants, publishedSchemas } from '@galley/content';

const folder = new URL('../schemas/', import.meta.url);
mkdirSync(folder, { recursive: true });
for (const [name, schema] of publishedSchemas())
  writeFileSync(new URL(name, folder), `${JSON.stringify(schema, null, 2)}\n`);

const grants = new URL('../apps/bridge/plugin/built-in.json', import.meta.url);
writeFileSync(grants, `${JSON.stringify(bridgeGrants(), null, 2)}\n`);
