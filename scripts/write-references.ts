import { writeFileSync } from 'node:fs';
import { DOCS, references } from './references/references.ts';

for (const [name, text] of await references()) writeFileSync(new URL(name, DOCS), text);
