import type { Scope } from '../conflict.ts';
import { mergeWords, UNSPACED } from '../text/words.ts';
import type { Sides } from '../versions.ts';
import { mergeWhole } from './keyed.ts';

const PROSE = new RegExp(`[\\s${UNSPACED}]`, 'u');

/** One line of words, such as a title. */
export function mergePhrase(versions: Sides<string>, scope: Scope): unknown {
  const { base, ours, theirs } = versions;
  return mergeWhole(versions, scope, base && PROSE.test(base) ? mergeWords({ base, ours, theirs }) : undefined);
}
