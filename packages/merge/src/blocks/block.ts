/** A block as it is written, or the text between two blocks. Printing it gives back the very same bytes. */
export interface Block {
  /** Without `core/`. */
  name: string;
  /** JSON in which a token may stand for a number, or empty. */
  attributes: string;
  /** The delimiters. Both are empty for text between blocks, and the closer for a block that closes itself. */
  opener: string;
  closer: string;
  /** The HTML before the first inner block, or all of it if there is none. */
  head: string;
  children: Block[];
  /** The HTML after the last inner block. */
  tail: string;
  /** The white space that separates it from the block before. Undefined for the first. */
  lead: string | undefined;
}

/** The top level, with the white space around it as `head` and `tail`. */
export interface BlockDocument extends Pick<Block, 'head' | 'children' | 'tail'> {
  /** What it was read from. */
  text: string;
}

export const CLASSIC = 'freeform';

export const isLooseText = (block: Block): boolean => block.opener === '';

export const htmlOf = ({ head, tail }: Block): string => head + tail;

export function printBlocks(blocks: Block[]): string {
  const usual = blocks.find(({ lead }) => lead)?.lead ?? '\n\n';
  let markup = '';
  for (const [index, block] of blocks.entries()) {
    if (index > 0) markup += block.lead ?? usual;
    markup += block.opener + block.head + printBlocks(block.children) + block.tail + block.closer;
  }
  return markup;
}

export function delimitersOf(name: string, attributes: string, paired: boolean): Pick<Block, 'opener' | 'closer'> {
  return {
    opener: `<!-- wp:${name} ${attributes ? `${attributes} ` : ''}${paired ? '' : '/'}-->`,
    closer: paired ? `<!-- /wp:${name} -->` : '',
  };
}
