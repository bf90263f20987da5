import { humanize } from '../items/field-names.ts';
import { featuresOfText, TAG } from '../text/words.ts';
import { numberedLabel } from '../tree/labels.ts';
import type { TreeNode, TreeReader } from '../tree/node.ts';
import { type Block, CLASSIC, htmlOf } from './block.ts';

const TAGS = new RegExp(TAG, 'g');
const INLINE = /^<\/?(?:a|abbr|b|bdo|code|del|em|i|ins|kbd|mark|s|small|span|strong|sub|sup|u)[\s>]/i;
const SOURCES = /\ssrc="([^"]*)"/g;
const NAMING = /"(?:id|ref|url|label|slug|service|mediaId)":("[^"]*"|\{\{@[^{}]*\}\}|\d+)/g;
const STRINGS = /:"([^"]*)"/g;

/** The words of some HTML, with one space wherever a reader sees a break. */
export function wordingOf(html: string): string {
  return html
    .replace(TAGS, (tag) => (INLINE.test(tag) ? '' : ' '))
    .replace(/\s+/g, ' ')
    .trim();
}

const captures = (text: string, pattern: RegExp): string[] =>
  text ? Array.from(text.matchAll(pattern), (match) => match[1] as string) : [];

/** What a block shows or points to. */
const subjectsOf = (block: Block): string[] => [
  ...captures(htmlOf(block), SOURCES),
  ...captures(block.attributes, NAMING),
];

export const blockReader: TreeReader<Block> = {
  pairsRewrittenNodes: true,
  childrenOf: ({ children }) => children,
  typeOf: ({ name }) => name,
  ownOf: (block) => block.opener + block.head + block.tail + block.closer,
  identityOf: (block) => [wordingOf(htmlOf(block)), ...subjectsOf(block)].join(' ').trim(),
  // A block that the server renders keeps its text in its attributes.
  featuresOf: (block) => [
    ...featuresOfText(
      block.closer || !block.opener ? wordingOf(htmlOf(block)) : captures(block.attributes, STRINGS).join(' '),
    ),
    ...subjectsOf(block),
  ],
};

const TITLES = new Map([
  [CLASSIC, 'Classic text'],
  ['block', 'Pattern'],
  ['html', 'Custom HTML'],
  ['media-text', 'Media and text'],
]);

export const blockTitle = (name: string): string => TITLES.get(name) ?? humanize(name.replace(/^.*\//, ''));

export const blockLabel = (node: TreeNode<Block>): string => numberedLabel(node, blockTitle);
