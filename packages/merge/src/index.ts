export type { Conflict, ConflictKind, Resolution, Resolutions } from './conflict.ts';
export { type MergedItem, mergeBaseItems, mergeItem } from './items/merge-item.ts';
export { mergeFile } from './merge-file.ts';
export { diffWords, type WordMark } from './text/words.ts';
export type { Side, Versions } from './versions.ts';
