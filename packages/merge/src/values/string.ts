import type { Scope } from '../conflict.ts';
import { mergeText } from '../text/text.ts';
import { mergeWords, UNSPACED } from '../text/words.ts';
import type { Sides } from '../versions.ts';
import { areJsonDocuments } from './json-document.ts';
import { mergeWhole } from './keyed.ts';

const PROSE = new RegExp(`[\\s${UNSPACED}]`, 'u');

/** One line of words, such as a title. */
export function mergePhrase(versions: Sides<string>, scope: Scope): unknown {
  const { base, ours, theirs } = versions;
  return mergeWhole(versions, scope, base && PROSE.test(base) ? mergeWords({ base, ours, theirs }) : undefined);
}

/** A string in a field or a value, which may be a JSON document, block markup, lines or a phrase. */
export function mergeString(versions: Sides<string>, scope: Scope): unknown {
  const isText = (text: string | undefined) => text !== undefined && /\n|<!--\s+wp:/.test(text);
  const hasParts = Object.values(versions).some(isText) || areJsonDocuments(versions);
  return hasParts ? mergeText(versions, scope) : mergePhrase(versions, scope);
}
