import { corrupt, type ObjectSource, type Oid } from './object.ts';

export const FILE = '100644';
export const EXECUTABLE = '100755';
const SYMLINK = '120000';
export const SUBMODULE = '160000';
export const FOLDER = '40000';

export type Mode = typeof FILE | typeof EXECUTABLE | typeof SYMLINK | typeof SUBMODULE;

export interface Entry {
  oid: Oid;
  mode: Mode;
}

export type TreeEntry = Entry | { oid: Oid; mode: typeof FOLDER };

/** Keyed by raw name, one character for each byte: that sorts as Git does, and keeps names that are not UTF-8. */
export type Tree = Map<string, TreeEntry>;

export function isRegularFile(entry: TreeEntry | undefined): entry is Entry {
  return entry?.mode === FILE || entry?.mode === EXECUTABLE;
}

export function readTree(objects: ObjectSource, oid: Oid | undefined): Tree {
  return oid === undefined ? new Map() : parseTree(oid, objects.read(oid, 'tree'));
}

/** For one name, which is several times faster than reading the whole tree. */
export function entryIn(objects: ObjectSource, oid: Oid | undefined, rawName: string): TreeEntry | undefined {
  if (oid === undefined) return undefined;
  const bytes = objects.read(oid, 'tree');
  const text = bytes.toString('latin1');
  const wanted = ` ${rawName}\0`;
  for (let at = 0; at < text.length; ) {
    const end = text.indexOf('\0', at) + 21;
    if (end < 21 || text.startsWith(wanted, text.indexOf(' ', at)))
      return parseTree(oid, bytes.subarray(at, end < 21 ? undefined : end)).get(rawName);
    at = end;
  }
  return undefined;
}

export function parseTree(oid: Oid, bytes: Buffer): Tree {
  const tree: Tree = new Map();
  const text = bytes.toString('latin1');
  for (let at = 0; at < text.length; ) {
    const space = text.indexOf(' ', at);
    const nul = text.indexOf('\0', space);
    const mode = canonicalMode(text.slice(at, space));
    if (space < 0 || nul < 0 || nul + 21 > text.length || !mode) throw corrupt(`the tree ${oid} is malformed`);
    at = nul + 21;
    tree.set(text.slice(space + 1, nul), { oid: bytes.toString('hex', nul + 1, at), mode });
  }
  return tree;
}

export function encodeTree(tree: Tree): Buffer {
  const rows = [...tree].map(([name, entry]) => ({ name, entry, order: entry.mode === FOLDER ? `${name}/` : name }));
  rows.sort((a, b) => (a.order < b.order ? -1 : 1));
  const bytes = Buffer.alloc(rows.reduce((size, { name, entry }) => size + entry.mode.length + name.length + 22, 0));
  let at = 0;
  for (const { name, entry } of rows) {
    at += bytes.write(`${entry.mode} ${name}\0`, at, 'latin1');
    at += bytes.write(entry.oid, at, 'hex');
  }
  return bytes;
}

/** Old versions of Git wrote modes such as 100664 and 040000. */
function canonicalMode(text: string): TreeEntry['mode'] | undefined {
  if (text === FILE) return FILE;
  const bits = Number.parseInt(text, 8);
  if (bits >> 12 === 0o10) return bits & 0o100 ? EXECUTABLE : FILE;
  return ([FOLDER, SYMLINK, SUBMODULE] as const).find((mode) => Number.parseInt(mode, 8) >> 12 === bits >> 12);
}
