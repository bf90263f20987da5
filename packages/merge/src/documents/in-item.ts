import type { Item, Profiles } from '@galley/content';
import type { Scope } from '../conflict.ts';
import { fieldName } from '../items/field-names.ts';
import { withOneLineEnding } from '../text/lines.ts';
import { asMap, mergeWhole } from '../values/keyed.ts';
import { mapSides, readSides, SIDES, type Sides, sameValue, sideWithAllChanges } from '../versions.ts';
import { Builder } from './builder.ts';
import { collect, mergeCopy } from './derived.ts';
import { mergeDocument } from './merge-document.ts';

const contentOf = ({ content = [] }: Item): string | undefined =>
  Array.isArray(content) ? content.join('\n') : undefined;
const contentScope = (scope: Scope): Scope => scope.key('content', fieldName('content'));

/**
 * Merges the page builders' documents in an item, and what is derived from them. Every version gets the results, so
 * that the merge of its fields finds nothing left to do there.
 */
export function withDocumentsMerged(items: Sides<Item>, scope: Scope, profiles: Profiles): Sides<Item> {
  const builders = Builder.allOf(profiles);
  const meta = new Map<string, unknown>();
  let content: string | undefined;

  const done: { versions: Sides<unknown>; merged: unknown }[] = [];
  for (const builder of builders) {
    const { postMeta, label = 'Layout' } = builder.document;
    const versions = mapSides(items, (item) => builder.storedIn(item));
    if (!postMeta || sideWithAllChanges(versions)) continue;
    const here = scope.key('meta').key(postMeta, label);
    const isRemoved = SIDES.some((side) => versions[side] === undefined);
    // A draft that is the same as the published page is asked about once, and stays the same.
    const twin = done.find((other) => sameValue(other.versions, versions));
    const merged = twin ? twin.merged : isRemoved ? mergeWhole(versions, here) : mergeDocument(versions, here, builder);
    done.push({ versions, merged });
    meta.set(postMeta, merged);
  }

  const texts = readSides(items, contentOf);
  const copier = builders.find((builder) => SIDES.some((side) => builder.isCopiedTo(items[side])));
  if (texts && copier) content = mergeCopied(items, texts, meta, contentScope(scope), copier);
  else if (texts && !sideWithAllChanges(texts)) {
    const builder = builders.find((one) => !one.document.postMeta && readSides(texts, (text) => one.read(text)));
    if (builder) content = mergeDocument(withOneLineEnding(texts), contentScope(scope), builder) as string;
    const { postMeta, attribute = '' } = builder?.document.collected ?? {};
    const [first, ...others] = Object.values(items).flatMap((item) =>
      item ? [asMap(item.meta).get(postMeta ?? '')] : [],
    );
    if (builder && postMeta && others.some((other) => other !== first))
      meta.set(postMeta, collect(attribute, content, builder));
  }

  return mapSides(items, (item) => ({
    ...item,
    ...(content !== undefined && { content: content === '' ? [] : content.split('\n') }),
    ...(meta.size > 0 && { meta: Object.fromEntries([...asMap(item.meta), ...meta]) }),
  }));
}

/** The content of a page that is the builder's on at least one side. Undefined where its ordinary merge will do. */
function mergeCopied(
  items: Sides<Item>,
  texts: Sides<string>,
  meta: Map<string, unknown>,
  scope: Scope,
  builder: Builder,
): string | undefined {
  // One side's content is the page itself, and edits to it mean nothing in the other's copy.
  if (!SIDES.every((side) => builder.isCopiedTo(items[side]))) return scope.text(mergeWhole(texts, scope)) ?? '';
  const documents = mapSides(items, (item) => builder.storedIn(item));
  const side = sideWithAllChanges(documents);
  if (side && sideWithAllChanges(texts)) return undefined;
  return mergeCopy(texts, documents, side ? documents[side] : meta.get(builder.document.postMeta as string), builder);
}
