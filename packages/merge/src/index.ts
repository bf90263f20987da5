export { hasBlocks, isWellFormed } from './blocks/parse.ts';
export type { Conflict, ConflictKind, Resolution, Resolutions } from './conflict.ts';
export { type CommittedItem, commitMessage } from './diff/commit-message.ts';
export { type Change, diffItem, type ItemDiff, titleOfItem } from './diff/diff-item.ts';
export type { SummaryEntry, TitleOf } from './diff/summary.ts';
export { type MergedItem, mergeBaseItems, mergeItem } from './items/merge-item.ts';
export { mergeFile } from './merge-file.ts';
export type { WordMark } from './text/words.ts';
export type { Side, Versions } from './versions.ts';
