import type { Item } from '@galley/content';
import { type DefaultTreeAdapterTypes, parseFragment } from 'parse5';
import { plain } from './words.ts';

/** An item, as far as it tells what a page shows. */
export interface Outline {
  /** Its plain texts. */
  phrases: Set<string>;
  /** Each time that one occurs, as its key, a count and the text, with tabs between. */
  occurrences: Set<string>;
  /** Shortcodes, dynamic blocks and embeds, which show what the item itself does not hold. */
  dynamic: Set<string>;
  /** Values that are no prose, each with its key. Any of them may change what is shown. */
  settings: Set<string>;
  /** All its text as it is stored. */
  raw: string;
}

/** Fields that show as text, or not at all. */
const TEXT_FIELDS =
  /^(title|name|slug|excerpt|description|content|caption|alt|date|dateGmt|author|menuOrder|commentStatus|pingStatus|sticky)$/;
const DYNAMIC =
  /\[[a-z][\w-]*\*?(?:\s[^[\]]{0,2000})?\]|<!-- wp:(?:[\w-]+\/|query|embed|more|nextpage)[^>]{0,5000}>|<!-- wp:[^>]{0,5000}\/-->|<(?:form|input|select|textarea|iframe|video|audio)\b[^>]{0,2000}>|^https?:\/\/\S+$/gm;
/** What may hide a part of the content. */
const HIDING = /\[\/[\w-]+\]|<!--nextpage-->/g;
const JSON_TEXT = /"((?:[^"\\]|\\.){1,100000})"(\s*:)?/g;
const BREAK = /\n|<\/?(?:p|div|h\d|li|td|th|br|figcaption|blockquote|cite|dt|dd|summary|button|option|label)\b[^>]*>/;
const LONGEST_TEXT = 1_000_000;

function textsOf(node: DefaultTreeAdapterTypes.Node, depth = 0): string {
  if ('value' in node) return node.value;
  return 'childNodes' in node && depth < 100 ? node.childNodes.map((one) => textsOf(one, depth + 1)).join('') : '';
}

function unescaped(literal: string): string {
  try {
    return JSON.parse(`"${literal}"`);
  } catch {
    return literal;
  }
}

const isProse = (text: string): boolean => /\s|^\p{Lu}|[^ -~]/u.test(text);

export function outlineOf(item: Item | undefined): Outline {
  const outline: Outline = {
    phrases: new Set(),
    occurrences: new Set(),
    dynamic: new Set(),
    settings: new Set(),
    raw: '',
  };
  const counts = new Map<string, number>();
  const addPhrase = (phrase: string, key: string) => {
    if (phrase === '' || key.endsWith('slug')) return;
    const count = (counts.get(`${key}\t${phrase}`) ?? 0) + 1;
    counts.set(`${key}\t${phrase}`, count);
    outline.phrases.add(phrase);
    outline.occurrences.add(`${key}\t${count}\t${phrase}`);
  };
  const addProse = (text: string, key: string) => {
    for (const [markup] of text.matchAll(DYNAMIC)) {
      outline.dynamic.add(markup);
      for (const [, value = '', isKey] of markup.matchAll(JSON_TEXT))
        if (!isKey && isProse(value)) addPhrase(plain(unescaped(value)), key);
    }
    for (const [markup] of text.matchAll(HIDING)) outline.settings.add(markup);
    for (const line of text
      .replace(/\{\{@[^{}]*\}\}/g, ' ')
      .replace(DYNAMIC, '\n')
      .replace(/\[\/[\w-]+\]/g, '\n')
      .split(BREAK))
      addPhrase(plain(/[<&]/.test(line) ? textsOf(parseFragment(line.slice(0, 50_000))) : line), key);
  };
  const add = (value: unknown, key: string, isText: boolean): void => {
    if (Array.isArray(value) && key === 'content')
      add(value.every((one) => typeof one === 'string') ? value.join('\n') : { value }, key, isText);
    else if (Array.isArray(value)) for (const one of value) add(one, key, isText);
    else if (value && typeof value === 'object') for (const [name, one] of Object.entries(value)) add(one, name, false);
    else if (typeof value === 'string' && /^\s*(\{\s*"|\[\s*[{["])/.test(value)) {
      for (const [, literal = '', isKey] of value.matchAll(JSON_TEXT)) if (!isKey) add(unescaped(literal), key, false);
    } else if (value !== undefined) {
      const text = String(value).slice(0, LONGEST_TEXT);
      outline.raw += `${text}\n`;
      addProse(text, key);
      if (!isText && text !== '' && !isProse(text) && !key.startsWith('_wp_old_'))
        outline.settings.add(`${key}=${text}`);
    }
  };
  for (const [field, value] of Object.entries(item ?? {})) add(value, field, TEXT_FIELDS.test(field));
  if (item?.password) outline.settings.add('password');
  return outline;
}
