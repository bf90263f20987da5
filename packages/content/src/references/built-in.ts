import { plugins } from '../plugins/index.ts';
import { coreReferences } from './core.ts';
import type { ReferenceRule } from './rules.ts';

/** Every rule that counts without being in galley.json. */
export const builtInReferences: ReferenceRule[] = [
  ...coreReferences,
  ...plugins.flatMap(({ references = [] }) => references),
];
