import { Scope } from '../conflict.ts';
import { CONFLICT_PLACEHOLDERS } from '../conflict-placeholders.ts';
import { TAG } from '../text/words.ts';
import { mergeTree } from '../tree/merge-tree.ts';
import type { TreeRules } from '../tree/rules.ts';
import { mapSides, mergeLayout, type Sides, type Versions } from '../versions.ts';
import { type Block, type BlockDocument, delimitersOf, htmlOf, isLooseText, printBlocks } from './block.ts';
import { blockLabel, blockReader } from './block-reader.ts';
import { foldUntouched } from './fold.ts';
import { mergeBlock, readBlocks } from './merge-block.ts';

const rules: TreeRules<Block> = {
  ...blockReader,
  keepsAllAdditions: false,
  mergeOwn: mergeBlock,
  assemble,
  isConflictPlaceholder: ({ opener }) => opener === CONFLICT_PLACEHOLDERS.block,
  labelOf: (node, scope) => (scope.place === 'content' ? '' : `${scope.label} › `) + blockLabel(node),
  show: printBlocks,
  read: readBlocks,
};

export function mergeMarkup(documents: Sides<BlockDocument>, scope: Scope): string {
  const tops = mapSides(documents, ({ children }) => children);
  const blocks = mergeFolded(documents) ?? mergeTree(tops, scope, rules);
  const space = (edge: 'head' | 'tail') => mergeLayout(mapSides(documents, (document) => document[edge]));
  return space('head') + printBlocks(blocks) + space('tail');
}

/** A short cut for a long page. Undefined if anything conflicts, as a conflict is placed and named in the whole page. */
function mergeFolded({ base, ours, theirs }: Sides<BlockDocument>): Block[] | undefined {
  const folded = base && foldUntouched({ base, ours, theirs });
  if (!folded) return undefined;
  const trial = Scope.favouring('ours');
  const blocks = mergeTree(folded, trial, rules);
  return trial.conflicts.length === 0 ? folded.unfold(blocks) : undefined;
}

function assemble(block: Block, children: Block[], versions: Versions<Block | undefined>): Block {
  const [base, ours, theirs] = [versions.base?.lead, versions.ours?.lead, versions.theirs?.lead];
  const lead = ours === undefined || theirs === undefined ? (ours ?? theirs) : mergeLayout({ base, ours, theirs });
  if (children.length === 0 || block.children.length > 0) return { ...block, children, lead };

  const html = htmlOf(block);
  const models = Object.values(versions).filter((model): model is Block => (model?.children.length ?? 0) > 0);
  const at = openingIn(html, models);
  const delimiters = block.closer || isLooseText(block) ? {} : delimitersOf(block.name, block.attributes, true);
  return { ...block, ...delimiters, head: html.slice(0, at), children, tail: html.slice(at), lead };
}

/** Where inner blocks go in HTML that has none, judged by the versions that have some. */
function openingIn(html: string, models: Block[]): number {
  const heads = models.filter(({ head }) => html.startsWith(head)).map(({ head }) => head.length);
  const tails = models.filter(({ tail }) => html.endsWith(tail)).map(({ tail }) => html.length - tail.length);
  const agreed = heads.find((at) => tails.includes(at)) ?? heads.find((at) => html[at - 1] === '>');
  if (agreed !== undefined) return agreed;
  if (tails.length > 0) return Math.min(...tails);
  const tagsIn = (text: string) => [...text.matchAll(new RegExp(TAG, 'g'))];
  const closers = tagsIn(models[0]?.tail ?? '').length;
  return closers > 0 ? (tagsIn(html).at(-closers)?.index ?? html.length) : html.length;
}
