import { Scope } from '../conflict.ts';
import { mergeLines } from '../text/lines.ts';
import type { MergedNode } from '../tree/rules.ts';
import { mergeJson } from '../values/json-document.ts';
import { plainJson } from '../values/json-text.ts';
import {
  mapSides,
  mapVersions,
  otherSide,
  type Side,
  type Sides,
  sideWithAllChanges,
  type Versions,
} from '../versions.ts';
import { type Block, delimitersOf, htmlOf, isLooseText, printBlocks } from './block.ts';
import { wordingOf } from './block-reader.ts';
import { mergeHtml } from './html.ts';
import { isWellFormed, parseBlocks } from './parse.ts';

/** The block with every edit that does not clash, and one side's for the rest. */
interface Candidate {
  block: Block;
  clash?: 'text' | 'attribute' | undefined;
  suggestion?: Block | undefined;
}

/** Each value that lost is looked for in each class, so past this many the winner's classes are taken whole. */
const MAX_OVERRULED = 64;

const bare = (block: Block): Block => ({ ...block, head: htmlOf(block), children: [], tail: '' });

export function readBlocks(value: unknown, scope: Scope): Block[] {
  const markup = scope.text(value) ?? '';
  if (!isWellFormed(markup)) throw scope.invalid('a block is not closed, or its attributes are not JSON');
  return parseBlocks(markup)?.children ?? [];
}

/** Merges a block that both sides edited, apart from its inner blocks. All that clashes in it makes one conflict. */
export function mergeBlock(blocks: Sides<Block>, scope: Scope): MergedNode<Block> {
  const versions = mapSides(blocks, bare);
  const { base } = versions;
  if (Object.values(versions).every((block) => !block || isLooseText(block))) {
    return { value: { ...versions.ours, head: mergeLines(mapSides(versions, htmlOf), scope) } };
  }
  const candidateFor = (side: Side) => (base ? candidate({ ...versions, base }, side) : whole(versions, side));
  const ours = candidateFor('ours');
  if (!ours.clash) return { value: ours.block };

  const candidates = { ours, theirs: candidateFor('theirs') };
  const isContainer = blocks.ours.children.length + blocks.theirs.children.length > 0;
  const show = (block: Block | undefined) => block && printBlocks([block]);
  const resolution = scope.decide({
    kind: ours.clash,
    base: show(base),
    ours: show(ours.block),
    theirs: show(candidates.theirs.block),
    suggestion: show(candidates.theirs.suggestion && ours.suggestion),
    canKeepBoth: !isContainer,
  });
  if (resolution.take === 'both') return { replacement: [ours.block, candidates.theirs.block] };
  if (resolution.take !== 'value') return { value: candidates[resolution.take].block };

  const edited = readBlocks(resolution.value, scope);
  const [value] = edited;
  if (value && edited.length === 1 && value.children.length === 0 && !isLooseText(value)) return { value };
  if (isContainer) throw scope.invalid('the value must be this one block without its inner blocks, which merge apart');
  return { replacement: edited };
}

function whole(versions: Sides<Block>, winner: Side): Candidate {
  const wordings = mapSides(versions, (block) => wordingOf(block.head));
  return { block: versions[winner], clash: sideWithAllChanges(wordings) ? 'attribute' : 'text' };
}

function candidate(versions: Versions<Block>, winner: Side): Candidate {
  const names = mapVersions(versions, (block) => (isLooseText(block) ? '' : block.name));
  const texts = mapVersions(versions, (block) => block.attributes || '{}');
  const namer = sideWithAllChanges(names);
  // The settings of one type of block mean nothing to another.
  const converted = names.ours !== names.theirs;
  if (!namer || (converted && texts[otherSide(namer)] !== texts.base)) return whole(versions, winner);

  const scope = Scope.favouring(winner);
  const merged = mergeJson(texts, scope, 'attributes') ?? '{}';
  const lost = scope.conflicts.flatMap((conflict) => classWords(conflict[otherSide(winner)]));
  const lostAll = scope.conflicts.length > 0 && plainJson(merged) === plainJson(texts[winner]);
  const overruled = lostAll || lost.length > MAX_OVERRULED ? 'all' : lost;
  const result = mergeHtml(mapVersions(versions, htmlOf), { scope, winner, overruled });
  if (!result) return whole(versions, winner);

  const attributes = merged === '{}' ? '' : merged;
  const withHtml = (head: string): Block => {
    const fits = (block: Block) => block.attributes === attributes && (block.closer !== '' || head === '');
    const delimiters = mapVersions(versions, ({ opener, closer }) => opener + closer);
    const model = versions[sideWithAllChanges(delimiters) ?? namer];
    if (isLooseText(model) || (sideWithAllChanges(delimiters) && fits(model))) return { ...model, head };
    const paired = head !== '' || (versions.ours.closer !== '' && versions.theirs.closer !== '');
    return { ...model, attributes, head, ...delimitersOf(names[namer], attributes, paired) };
  };
  const restyled = scope.conflicts.length > 0;
  return {
    block: withHtml(result.html),
    clash: result.clashes ? 'text' : restyled ? 'attribute' : undefined,
    suggestion: result.suggestion === undefined || restyled ? undefined : withHtml(result.suggestion),
  };
}

const classWords = (value: unknown): string[] =>
  typeof value === 'string' || typeof value === 'number' ? String(value).split(/\s+/).filter(Boolean) : [];
