import type { Item } from '@galley/content';

const FILE = /\{\{@file:([^|}]+)/;
const ID = /\{\{@(?:id|user):[^}]*\}\}|\d+/g;
const MEDIA_BLOCK = /<!-- wp:(?:image|cover|file|video|audio) \{(?=([^\n]{0,2000}? -->[^!]{0,1000}))/g;

const linesOf = (item: Item | undefined): string[] => (Array.isArray(item?.content) ? item.content : []);

/** The attachments that IDs in markup must mean, going by the file that stands beside each. */
export function attachmentsBeside(item: Item): Map<number, string> {
  const content = linesOf(item).join('\n');
  const places = [
    ...[...content.matchAll(MEDIA_BLOCK)].map(([, block = '']) => [/"id":(\d+)/.exec(block), block] as const),
    ...[...content.matchAll(/<img\s[^<>]*>/g)].map(([tag]) => [/wp-image-(\d+)/.exec(tag), tag] as const),
  ];
  return new Map(
    places.flatMap(([id, text]): [number, string][] => {
      const reference = FILE.exec(text)?.[1];
      return id && reference ? [[Number(id[1]), reference]] : [];
    }),
  );
}

/**
 * Content whose IDs name nothing in its source takes, line by line, the references that the branch has in their places.
 * Returns the IDs that are left.
 */
export function borrowReferences(item: Item, known: Item | undefined, unnamed: Set<number>): Set<number> {
  const shapes = new Map(
    linesOf(known)
      .filter((line) => /\{\{@(id|user):/.test(line))
      .map((line) => [line.replace(ID, '#'), line]),
  );
  if (shapes.size === 0 || !Array.isArray(item.content)) return unnamed;
  const left = new Set(unnamed);
  item.content = linesOf(item).map((line) => {
    const theirs = shapes.get(line.replace(ID, '#'))?.match(ID) ?? [];
    let at = 0;
    return line.replace(ID, (id) => {
      const token = theirs[at++];
      if (!token?.startsWith('{{') || !unnamed.has(Number(id))) return id;
      left.delete(Number(id));
      return token;
    });
  });
  return left;
}
