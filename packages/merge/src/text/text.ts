import { mergeMarkup } from '../blocks/merge-markup.ts';
import { hasBlocks, isWellFormed, parseBlocks } from '../blocks/parse.ts';
import type { Scope } from '../conflict.ts';
import { areJsonDocuments, mergeJsonDocuments } from '../values/json-document.ts';
import { mergePhrase } from '../values/phrase.ts';
import { readSides, type Sides, sideWithAllChanges } from '../versions.ts';
import { mergeLines, mergeLinesCleanly, withOneLineEnding } from './lines.ts';

/** Merges long text as a JSON document, as blocks or by line, whichever it holds. */
export function mergeText(versions: Sides<string>, scope: Scope): string {
  const side = sideWithAllChanges(versions);
  if (side) return versions[side];
  const texts = withOneLineEnding(versions);
  if (areJsonDocuments(texts)) return mergeJsonDocuments(texts, scope, mergeString);

  const withBlocks = Object.values(texts).some((text) => text !== undefined && hasBlocks(text));
  const documents = withBlocks ? readSides(texts, parseBlocks) : undefined;
  const sidesAreSound = () => isWellFormed(texts.ours) && isWellFormed(texts.theirs);
  if (withBlocks && !documents && !sidesAreSound()) return mergeLines(texts, scope);

  const known = scope.conflicts.length;
  const merged = documents ? mergeMarkup(documents, scope) : (withBlocks ? mergeRepairs : mergeLines)(texts, scope);
  if (scope.conflicts.length > known && !isWellFormed(merged) && sidesAreSound()) {
    throw scope.invalid('a block would not be closed, or its attributes would not be JSON');
  }
  return merged;
}

/** Both sides repaired a malformed base. A choice line by line could break the markup again. */
function mergeRepairs(texts: Sides<string>, scope: Scope): string {
  const merged = mergeLinesCleanly(texts);
  if (merged !== undefined && isWellFormed(merged)) return merged;
  return scope.text(scope.settle({ kind: 'text', ...texts })) ?? '';
}

/** A string in a field or a value, which may be a JSON document, block markup, lines or a phrase. */
export function mergeString(versions: Sides<string>, scope: Scope): unknown {
  const isText = (text: string | undefined) => text !== undefined && /\n|<!--\s+wp:/.test(text);
  const hasParts = Object.values(versions).some(isText) || areJsonDocuments(versions);
  return hasParts ? mergeText(versions, scope) : mergePhrase(versions, scope);
}
