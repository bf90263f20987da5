import MarkdownIt from 'markdown-it';
import { parse as parseYaml } from 'yaml';
import { BadValue } from '../refusal.ts';
import { isObject, type JsonObject } from '../text/json.ts';
import { attribute, type Element, elementsIn, isElement, parseHtml, remove, textOfNode } from './html.ts';

const FRONT_MATTER = /^\s*---[ \t]*\n(.*?)\n?^(?:---|\.\.\.)[ \t]*$/ms;
const NOT_CONTENT = /^(script|style|link|meta|noscript|template|nav)$/;

export interface Document {
  matter: JsonObject;
  title: string | undefined;
  /** The element whose children are the content. */
  body: Element;
  /** Whether it is block markup already. */
  hasBlocks: boolean;
  /** The names of the elements that were left out. */
  dropped: Set<string>;
}

export function splitMatter(text: string): { matter: JsonObject; rest: string } {
  const plain = text.replace(/\r\n?/g, '\n');
  const found = plain.trimStart().startsWith('---') ? FRONT_MATTER.exec(plain) : null;
  if (!found) return { matter: {}, rest: plain };
  let matter: unknown;
  try {
    matter = parseYaml(found[1] ?? '', { maxAliasCount: 50, logLevel: 'error' }) ?? {};
  } catch (error) {
    throw new BadValue(
      `Its front matter is not valid YAML: ${(error as Error).message.split('\n')[0]?.replace(/:$/, '.')}`,
    );
  }
  // Text between two rules is no front matter.
  return isObject(matter) ? { matter, rest: plain.slice(found.index + found[0].length) } : { matter: {}, rest: plain };
}

const words = (element: Element | undefined) =>
  (element && textOfNode(element).replace(/\s+/g, ' ').trim()) || undefined;

export function parseText(text: string, isMarkdown: boolean): Document {
  const { matter, rest } = splitMatter(text);
  const html = isMarkdown ? new MarkdownIt({ html: true, linkify: true }).render(rest) : rest;
  // Without a body tag, comments ahead of the first element would fall outside it.
  const all = elementsIn(parseHtml(/<(html|head|body)[\s>]/i.test(html) ? html : `<body>${html}`));
  const named = (name: string) => all.filter(({ tagName }) => tagName === name);
  const only = (name: string) => (!isMarkdown && named(name).length === 1 ? named(name)[0] : undefined);
  const body = only('main') ?? only('article') ?? named('body')[0];
  if (!body) throw new BadValue('It has no body.');

  const hasBlocks = !isMarkdown && /<!--\s+wp:/.test(html);
  const dropped = new Set<string>();
  const inside = elementsIn(body);
  for (const element of hasBlocks ? [] : [body, ...inside]) {
    element.childNodes = element.childNodes.filter((node) => isElement(node) || node.nodeName === '#text');
    if (NOT_CONTENT.test(element.tagName)) {
      dropped.add(element.tagName);
      remove(element);
    }
  }
  // The theme shows the title, so a heading that repeats it would be there twice.
  const stated = Object.entries(matter).find(([key]) => key.toLowerCase() === 'title')?.[1];
  const heading = hasBlocks ? undefined : elementsIn(body).find(({ tagName }) => tagName === 'h1');
  const isTitle =
    heading && !elementsIn(heading).some((one) => attribute(one, 'src')) && (!stated || words(heading) === stated);
  if (isTitle) remove(heading);
  return {
    matter,
    title: (isTitle ? words(heading) : undefined) ?? words(named('title')[0]),
    body,
    hasBlocks,
    dropped,
  };
}
