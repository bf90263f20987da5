import { fitsAny, MAX_DEPTH } from '@galley/content';
import type { Element } from './adapter.ts';

/** The type of what stands between shortcodes. No shortcode can have this name. */
export const LOOSE_TEXT = 'loose text';

// As in WordPress, a tag ends at the first bracket, and [[tag]] is no shortcode.
const TAG = /(?<!\[)\[(\/?)([A-Za-z_][\w-]*)(?=[\s/\]])[^[\]]*\]/g;
const ATTRIBUTE = /\s+(?:([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s'"]+))|"[^"]*"|\S+)/gy;

interface Span {
  tag: string;
  start: number;
  /** Where its content starts and ends. */
  inside: [number, number];
  end: number;
  children: Span[];
}

/** The outermost shortcodes. One that is never closed holds nothing. */
function spansIn(text: string): Span[] {
  const spans: Span[] = [];
  const open = new Map<string, number[]>();
  for (const { 0: whole, 1: closes, 2: tag = '', index: start } of text.matchAll(TAG)) {
    const end = start + whole.length;
    // A marker in a comment, such as one that stands for a line break in code, is part of the text around it.
    if (text.startsWith(' -->', end) && text.endsWith('<!-- ', start)) continue;
    if (!closes) {
      if (!whole.endsWith('/]') && !open.get(tag)?.push(spans.length)) open.set(tag, [spans.length]);
      spans.push({ tag, start, inside: [end, end], end, children: [] });
      continue;
    }
    const at = open.get(tag)?.pop();
    if (at === undefined) continue;
    const span = spans[at] as Span;
    Object.assign(span, { inside: [span.end, start], end, children: spans.splice(at + 1) });
    for (const child of span.children) {
      const waiting = open.get(child.tag) ?? [];
      while ((waiting.at(-1) ?? -1) > at) waiting.pop();
    }
  }
  return spans;
}

/**
 * Reads content as elements, and the white space after the last. A shortcode holds elements if it has nothing but
 * shortcodes inside, or one of `tags`. Otherwise its content is its own text, with whatever shortcodes are in that.
 */
export function parseShortcodes(text: string, tags: string[]): { elements: Element[]; tail: string } {
  const read = (spans: Span[], [from, to]: [number, number], depth: number) => {
    const elements: Element[] = [];
    let at = from;
    const spaceUpTo = (end: number): string => {
      const gap = text.slice(at, end);
      if (gap.trim() === '') return gap;
      elements.push({ type: LOOSE_TEXT, own: gap, children: [] });
      return '';
    };
    for (const span of spans) {
      const lead = spaceUpTo(span.start);
      elements.push(elementOf(span, lead, depth));
      at = span.end;
    }
    return { elements, tail: spaceUpTo(to) };
  };

  const elementOf = ({ tag: type, start, inside, end, children }: Span, lead: string, depth: number): Element => {
    const { elements, tail } = read(depth < MAX_DEPTH / 2 ? children : [], inside, depth + 1);
    const isText = elements.some((one) => one.type === LOOSE_TEXT) && !elements.some((one) => fitsAny(tags, one.type));
    if (isText) return { type, own: text.slice(start, end), children: [], spacing: `${lead}|` };
    const own = text.slice(start, inside[0]) + text.slice(inside[1], end);
    return { type, own, children: elements, spacing: `${lead}|${tail}` };
  };

  return read(spansIn(text), [0, text.length], 0);
}

export function printShortcodes(elements: Element[]): string {
  const print = ({ type, own, children, spacing = '|' }: Element): string => {
    if (type === LOOSE_TEXT) return own;
    const [lead, tail] = spacing.split('|');
    const [opened, closer] = closedApart(own);
    return lead + opened + printShortcodes(children) + (closer && tail) + closer;
  };
  return elements.map(print).join('');
}

function closedApart(own: string): [opened: string, closer: string] {
  const at = own.lastIndexOf('[/');
  return at > 0 ? [own.slice(0, at), own.slice(at)] : [own, ''];
}

export interface Attribute {
  value: string;
  /** With the space before it, its name and its quotes. */
  written: string;
}

/** One shortcode without its inner elements. Its parts join to the same text again. */
export interface Shortcode {
  /** By name. One that has no name, or repeats one, goes by its position. */
  attributes: Map<string, Attribute>;
  /** From the last attribute to the bracket. */
  ending: string;
  content: string;
  closer: string;
}

export function openShortcode({ type, own }: Element): Shortcode {
  const [opened, closer] = closedApart(own);
  const end = opened.indexOf(']');
  const list = opened.slice(type.length + 1, opened[end - 1] === '/' ? end - 1 : end).trimEnd();
  const attributes = new Map<string, Attribute>();
  let at = type.length + 1;
  for (const [written, name, ...values] of list.matchAll(ATTRIBUTE)) {
    const value = values.find((one) => one !== undefined) ?? written.trim();
    attributes.set(name && !attributes.has(name) ? name : `#${attributes.size + 1}`, { value, written });
    at += written.length;
  }
  return { attributes, ending: opened.slice(at, end + 1), content: opened.slice(end + 1), closer };
}
