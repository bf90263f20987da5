import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { scratchPath } from './disk/scratch.ts';
import type { Oid } from './objects/object.ts';

export interface CommitNode {
  parents: Oid[];
  time: number;
  /** One more than that of its highest parent, so every ancestor's is lower. */
  generation: number;
}

const FILE = 'galley-commits';
const seal = (text: string): string => `2 ${crc32(text)}\n`;

/**
 * The nodes of a repository's commits in one file, so that a new process need not inflate a long history to walk it. It is
 * only a cache: one that is absent, damaged or cannot be written costs time and nothing else.
 */
export function readGraphCache(gitDir: string): Map<Oid, CommitNode> {
  const nodes = new Map<Oid, CommitNode>();
  let text: string;
  try {
    text = readFileSync(join(gitDir, FILE), 'latin1');
  } catch {
    return nodes;
  }
  const body = text.slice(text.indexOf('\n') + 1);
  if (!text.startsWith(seal(body))) return nodes;
  for (const line of body.split('\n')) {
    const fields = line.split(' ');
    nodes.set(fields[0] as Oid, { time: Number(fields[1]), generation: Number(fields[2]), parents: fields.slice(3) });
  }
  return nodes;
}

export function writeGraphCache(gitDir: string, nodes: Map<Oid, CommitNode>): void {
  const body = [...nodes]
    .map(([oid, { time, generation, parents }]) => [oid, time, generation, ...parents].join(' '))
    .join('\n');
  let path: string | undefined;
  try {
    path = scratchPath(gitDir);
    writeFileSync(path, seal(body) + body);
    renameSync(path, join(gitDir, FILE));
  } catch {
    if (path) rmSync(path, { force: true });
  }
}
