import {
  attachmentSection,
  definesTypes,
  earlierFileSection,
  entityOf,
  FIELD_POST_TYPE,
  groupBy,
  KINDS,
  type Section,
  sectionOf,
} from '@galley/content';
import type { Comparison } from '../../site/compare/comparison.ts';
import type { Step } from './step.ts';

/** Definitions of fields and of types go before the terms and posts that need them, and media before other posts. */
export function rankOf(section: Section): number {
  if (section.kind === 'post' && (section.type === FIELD_POST_TYPE || definesTypes(section)))
    return KINDS.indexOf('term') * 2 - 1;
  if (section === earlierFileSection) return rankOf(attachmentSection) + 0.5;
  return KINDS.indexOf(section.kind) * 2 - Number(section === attachmentSection);
}

export const MEDIA_RANK = rankOf(earlierFileSection);

/** Posts that link to each other form chains of any length, and each level costs a request. */
const LEVELS = 4;

function depthIn(parents: Map<string, string | undefined>, start: string): number {
  let depth = 0;
  for (let at = parents.get(start); at !== undefined && parents.has(at) && depth < parents.size; at = parents.get(at))
    depth++;
  return depth;
}

function inStages(steps: Step[], depthOf: (step: Step) => number): Step[][] {
  const stages = groupBy(steps, (step) => rankOf(step.item.section) * 2 ** 24 + depthOf(step));
  return [...stages].sort(([a], [b]) => a - b).map(([, stage]) => stage);
}

/** For each new item, how many new items of its rank lie under it, each needing the next. */
function levelsOf(writes: Step[]): Map<string, number> {
  const fresh = new Map(writes.flatMap((step) => (step.item.object ? [] : [[step.item.reference, step] as const])));
  let levels = new Map<string, number>();
  for (let round = 1; round < LEVELS; round++) {
    const levelOf = ({ item, needs, parent }: Step) =>
      needs.reduce((level, need) => {
        const other = need === item.reference || need === parent ? undefined : fresh.get(need)?.item;
        return other && rankOf(other.section) === rankOf(item.section)
          ? Math.max(level, (levels.get(need) ?? 0) + 1)
          : level;
      }, 0);
    levels = new Map([...fresh].map(([reference, step]) => [reference, levelOf(step)]));
  }
  return levels;
}

/** A table's row may be named after the row that it refers to, as a field is after its form. */
function rowAbove({ item, needs }: Step): string | undefined {
  const isOtherRow = (need: string) => sectionOf(need)?.kind === 'table' && sectionOf(need) !== item.section;
  return item.section.kind === 'table' ? needs.find(isOtherRow) : undefined;
}

/** Stages of writes, such that what an item refers to comes before it wherever the kinds allow. Parents come first. */
export function writeStages(steps: Step[]): Step[][] {
  const writes = steps.filter(({ version }) => version !== undefined);
  const parents = new Map(writes.map((step) => [step.item.reference, step.parent ?? rowAbove(step)]));
  // photo.jpg goes before an upload named photo-300x200.jpg, which would otherwise look like one of its sizes.
  const byNameLength = (a: Step, b: Step) => a.item.reference.length - b.item.reference.length;
  const levels = levelsOf(writes);
  const depthOf = ({ item }: Step) => depthIn(parents, item.reference) * LEVELS + (levels.get(item.reference) ?? 0);
  return inStages(writes, depthOf).map((stage) =>
    stage[0]?.item.section === attachmentSection ? stage.sort(byNameLength) : stage,
  );
}

/** The reverse order, since a removal changes whatever still refers to the object. */
export function removalStages(steps: Step[], { lookup }: Comparison): Step[][] {
  const removals = steps.filter(({ version }) => version === undefined);
  const parentOf = ({ item: { section, object } }: Step) =>
    section.nested && object?.parent ? lookup.nameOf(entityOf(section) ?? 'term', object.parent) : undefined;
  const parents = new Map(removals.map((step) => [step.item.reference, parentOf(step)]));
  const isShownByOthers = ({ type, undated }: Section) => type === 'wp_block' || undated;
  return inStages(removals, ({ item }) =>
    isShownByOthers(item.section) ? 0 : 1 + depthIn(parents, item.reference),
  ).reverse();
}
