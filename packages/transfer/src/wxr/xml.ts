import { MAX_DEPTH, MAX_ITEM_BYTES } from '@galley/content';
import { SaxesParser } from 'saxes';
import { cutShort, refusal } from '../refusal.ts';

export interface Element {
  /** In lower case, with its prefix. */
  name: string;
  attributes: Record<string, string>;
  text: string;
  children: Element[];
}

// With its comments, a post may be larger than one item.
const LARGEST_ELEMENT = 4 * MAX_ITEM_BYTES;
const SECTION = /<!\[CDATA\[|<!--/g;
const UNFINISHED = /(<(!(-|\[[CDATA]{0,5})?)?|&#?\w{0,32}|\]{1,2}|-{1,2})$/;
// Unicode keeps 32 code points from here for a program's own use, one for each control character.
const STAND_INS = 0xfdd0;
// biome-ignore-start lint/suspicious/noControlCharactersInRegex: they are what is looked for
const CONTROLS = /[\0-\x08\x0b\x0c\x0e-\x1f]/g;
const CONTROLS_AND_RETURN = /[\0-\x08\x0b-\x1f]/g;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: they are what is looked for

/**
 * WordPress writes what XML forbids or alters: control characters, carriage returns inside content, and in old versions
 * bare ampersands and HTML's entities. This gets them through a parser unchanged.
 */
class Shield {
  #rest = '';
  #closer: string | undefined;
  #isUsed = false;

  /** In a file whose own lines end in CRLF, a carriage return says nothing about the content. */
  constructor(private readonly keepsReturns: boolean) {}

  raise(chunk: string, isLast = false): string {
    const all = this.#rest + chunk;
    this.#rest = isLast ? '' : (UNFINISHED.exec(all.slice(-40))?.[0] ?? '');
    const text = all.slice(0, all.length - this.#rest.length);
    let shielded = '';
    for (let at = 0; at < text.length; ) {
      const closer = this.#closer;
      SECTION.lastIndex = at;
      const opener = closer ? null : SECTION.exec(text);
      const found = closer ? text.indexOf(closer, at) : (opener?.index ?? -1);
      const end = found < 0 ? text.length : found + (closer ?? opener?.[0] ?? '').length;
      const part = closer
        ? text.slice(at, end)
        : text.slice(at, end).replace(/&(?!(amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)/g, '&amp;');
      shielded += part.replace(closer && this.keepsReturns ? CONTROLS_AND_RETURN : CONTROLS, this.#standIn);
      if (found >= 0) this.#closer = closer ? undefined : opener?.[0] === '<!--' ? '-->' : ']]>';
      at = end;
    }
    return shielded;
  }

  #standIn = (char: string): string => {
    this.#isUsed = true;
    return String.fromCharCode(STAND_INS + char.charCodeAt(0));
  };

  lower(text: string): string {
    return this.#isUsed
      ? text.replace(/[\ufdd0-\ufdef]/g, (char) => String.fromCharCode(char.charCodeAt(0) - STAND_INS))
      : text;
  }
}

/** The children of an RSS file's channel, one at a time. */
export async function* channelElements(name: string, chunks: AsyncIterable<string>): AsyncGenerator<Element> {
  const parser = new SaxesParser();
  const open: Element[] = [];
  let ready: Element[] = [];
  let shield: Shield | undefined;
  let [hasEnded, isAtEnd, lastReady, linesBefore] = [false, false, 0, 0];
  const invalid = (reason: string, hint = 'Export it again, or correct that line.') =>
    refusal('invalid_xml', `${name}, line ${parser.line + linesBefore}: ${reason}.`, hint);
  const refuseEntities = () => {
    throw invalid('it declares XML entities, which no WordPress export does', 'Remove its DOCTYPE if you trust it.');
  };
  const addText = (text: string) => {
    if (open.length > 2) (open.at(-1) as Element).text += shield?.lower(text);
  };

  parser.on('doctype', (doctype) => /<!ENTITY/i.test(doctype) && refuseEntities());
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', (tag) => {
    const element = { name: tag.name.toLowerCase(), attributes: tag.attributes, text: '', children: [] };
    if (open.length > 2) open.at(-1)?.children.push(element);
    if (open.push(element) > MAX_DEPTH) throw invalid(`it is nested more than ${MAX_DEPTH} levels deep`);
  });
  parser.on('closetag', () => {
    const element = open.pop() as Element;
    if (open.length === 2) ready.push(element);
    hasEnded ||= open.length === 0;
  });
  parser.on('error', (error) => {
    if (isAtEnd && !hasEnded) throw cutShort(name, `it ends at line ${parser.line + linesBefore}, before </rss>`);
    if (/only one root/.test(error.message)) throw invalid('a second export starts here', 'Import each by itself.');
    // Caching plugins append their notes.
    if (!hasEnded) throw invalid(error.message.replace(/^\d+:\d+: |\.$/g, ''));
  });

  let read = 0;
  for await (let chunk of chunks) {
    if (!shield) {
      // What a plugin printed ahead of the export.
      const start = Math.max(0, chunk.search(/<\?xml|<!DOCTYPE rss|<rss/i));
      linesBefore = chunk.slice(0, start).split('\n').length - 1;
      chunk = chunk.slice(start);
      shield = new Shield(!/^[^\n]*\r/.test(chunk));
    }
    read += chunk.length;
    parser.write(shield.raise(chunk));
    if (ready.length > 0) lastReady = read;
    if (read - lastReady > LARGEST_ELEMENT)
      throw invalid(`one element is larger than ${LARGEST_ELEMENT / 2 ** 20} MB, which is the limit`);
    yield* ready;
    ready = [];
  }
  isAtEnd = true;
  parser.write(shield?.raise('', true) ?? '').close();
  yield* ready;
}
