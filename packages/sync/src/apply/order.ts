import { attachmentSection, entityOf, FIELD_POST_TYPE, groupBy, KINDS, type Section } from '@galley/content';
import type { Comparison } from '../site/compare.ts';
import type { Step } from './step.ts';

/** Definitions of fields go before the terms and posts that have such fields, and media before other posts. */
export function rankOf(section: Section): number {
  if (section.kind === 'post' && section.type === FIELD_POST_TYPE) return KINDS.indexOf('term') * 2 - 1;
  return KINDS.indexOf(section.kind) * 2 - Number(section === attachmentSection);
}

export const MEDIA_RANK = rankOf(attachmentSection);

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

/** Stages of writes, such that what an item refers to comes before it wherever the kinds allow. Parents come first. */
export function writeStages(steps: Step[]): Step[][] {
  const writes = steps.filter(({ version }) => version !== undefined);
  const parents = new Map(writes.map(({ item, parent }) => [item.reference, parent]));
  // photo.jpg goes before an upload named photo-300x200.jpg, which would otherwise look like one of its sizes.
  const byNameLength = (a: Step, b: Step) => a.item.reference.length - b.item.reference.length;
  return inStages(writes, ({ item }) => depthIn(parents, item.reference)).map((stage) =>
    stage[0]?.item.section === attachmentSection ? stage.sort(byNameLength) : stage,
  );
}

/** The reverse order, since a removal changes whatever still refers to the object. */
export function removalStages(steps: Step[], { directory }: Comparison): Step[][] {
  const removals = steps.filter(({ version }) => version === undefined);
  const parentOf = ({ item: { section, object } }: Step) =>
    section.nested && object?.parent ? directory.nameOf(entityOf(section) ?? 'term', object.parent) : undefined;
  const parents = new Map(removals.map((step) => [step.item.reference, parentOf(step)]));
  return inStages(removals, ({ item }) => depthIn(parents, item.reference)).reverse();
}
