import { type Conflict, type Resolutions, Scope } from './conflict.ts';
import { mergeLines, withOneLineEnding } from './text/lines.ts';
import { mergeString } from './text/text.ts';
import { areJsonDocuments, mergeJsonDocuments } from './values/json-document.ts';
import { type Sides, sideWithAllChanges } from './versions.ts';

/** Merges a text file that is not an item: inside JSON if every version is that, and otherwise by line. */
export function mergeFile(versions: Sides<string>, resolutions?: Resolutions): { text: string; conflicts: Conflict[] } {
  const side = sideWithAllChanges(versions);
  if (side) return { text: versions[side], conflicts: [] };
  const scope = Scope.root('The file', versions.base !== undefined, resolutions);
  const texts = withOneLineEnding(versions);
  const text = areJsonDocuments(versions) ? mergeJsonDocuments(texts, scope, mergeString) : mergeLines(texts, scope);
  return { text, conflicts: scope.conflicts };
}
