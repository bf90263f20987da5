import { corrupt, isOid, type Oid } from './object.ts';

export interface Person {
  name: string;
  email: string;
}

export interface Commit {
  oid: Oid;
  tree: Oid;
  parents: Oid[];
  author: Person & { time: Date };
  /** When it was committed. A rebase moves this and keeps the author's time. */
  time: Date;
  /** Without the final newline. */
  message: string;
}

export function parseCommit(oid: Oid, bytes: Buffer): Commit {
  const text = decode(bytes);
  const blank = text.indexOf('\n\n');
  const lines = (blank < 0 ? text : text.slice(0, blank)).split('\n');
  const field = (name: string) =>
    lines.filter((line) => line.startsWith(`${name} `)).map((line) => line.slice(name.length + 1));
  const [tree = ''] = field('tree');
  const parents = field('parent');
  if (![tree, ...parents].every(isOid)) throw corrupt(`the commit ${oid} is malformed`);
  return {
    oid,
    tree,
    parents,
    author: parseSignature(field('author')[0]),
    time: parseSignature(field('committer')[0]).time,
    message: blank < 0 ? '' : text.slice(blank + 2).trimEnd(),
  };
}

export function encodeCommit(commit: Omit<Commit, 'oid' | 'author'> & { author: Person }): Buffer {
  const seconds = Math.max(0, Math.floor(commit.time.getTime() / 1000) || 0);
  const signature = `${identity(commit.author.name) || 'Unknown'} <${identity(commit.author.email)}> ${seconds} +0000`;
  const lines = [
    `tree ${commit.tree}`,
    ...[...new Set(commit.parents)].map((parent) => `parent ${parent}`),
    `author ${signature}`,
    `committer ${signature}`,
    '',
    commit.message.replaceAll('\0', '').trimEnd(),
  ];
  return Buffer.from(`${lines.join('\n')}\n`);
}

function identity(text: string): string {
  return text.replace(/[\p{Cc}<> ]+/gu, ' ').trim();
}

function parseSignature(text = ''): Commit['author'] {
  const [, name = '', email = '', seconds = '0'] = /^([^<]*)<([^>]*)> ?(\d{1,12})?/.exec(text) ?? [];
  return { name: name.trim(), email, time: new Date(Number(seconds) * 1000) };
}

function decode(bytes: Buffer): string {
  const encoding = /\nencoding (\S+)/.exec(bytes.toString('latin1', 0, bytes.indexOf('\n\n')))?.[1];
  try {
    return encoding ? new TextDecoder(encoding).decode(bytes) : bytes.toString();
  } catch {
    return bytes.toString();
  }
}
