import { type BuilderDocument, fitsAny, type Item, type Profiles } from '@galley/content';
import { wordingOf } from '../blocks/block-reader.ts';
import { decodeEntities, shorten } from '../diff/summary.ts';
import { humanize } from '../items/field-names.ts';
import { featuresOfText } from '../text/words.ts';
import { numberedLabel } from '../tree/labels.ts';
import type { TreeNode, TreeReader } from '../tree/node.ts';
import { asMap } from '../values/keyed.ts';
import type { Adapter, Element } from './adapter.ts';
import { flatAdapter } from './flat.ts';
import { GRID_COLUMNS, gridAdapter } from './grid.ts';
import { nestedAdapter } from './nested.ts';
import { type Setting, settingName, settingsIn } from './settings.ts';
import { shortcodeAdapter } from './shortcodes.ts';

const ADAPTERS = { nested: nestedAdapter, flat: flatAdapter, grid: gridAdapter, shortcodes: shortcodeAdapter };
const LABEL_WORDING = 40;

/** One of a profile's `documents`: how to find it in an item, and what to call its elements. */
export class Builder {
  readonly adapter: Adapter;
  readonly #trees = new Map<unknown, Element[] | undefined>();
  readonly #settings = new WeakMap<Element, Setting[]>();

  constructor(readonly document: BuilderDocument) {
    this.adapter = ADAPTERS[document.shape ?? 'nested'](document);
  }

  /** A branch's profile comes before the built-in one that it adds to, and so wins for a meta key that both name. */
  static allOf(profiles: Profiles): Builder[] {
    const documents = profiles.all.flatMap(({ documents = [] }) => documents);
    const isFirst = (one: BuilderDocument) =>
      !one.postMeta || one === documents.find(({ postMeta }) => postMeta === one.postMeta);
    return documents.filter(isFirst).map((document) => new Builder(document));
  }

  /** Its field, as an item's diff names it. */
  get field(): string {
    return this.document.postMeta ? `meta.${this.document.postMeta}` : 'content';
  }

  storedIn({ meta, content = [] }: Item): unknown {
    if (this.document.postMeta) return asMap(meta).get(this.document.postMeta);
    return Array.isArray(content) ? content.join('\n') : content;
  }

  /** Undefined for a value that is not such a document, or a damaged one. */
  read(stored: unknown): Element[] | undefined {
    if (!this.#trees.has(stored)) this.#trees.set(stored, stored === undefined ? [] : this.adapter.read(stored));
    return this.#trees.get(stored);
  }

  /** Whether visitors get this document, and the item's content is only a copy of its text. */
  isCopiedTo(item: Item): boolean {
    const { copyInContent: when } = this.document;
    if (!when || (when !== true && String(asMap(item.meta).get(when.postMeta)) !== when.is)) return false;
    return Boolean(this.read(this.storedIn(item))?.length);
  }

  get #columns(): { types: string[]; width: string } {
    return this.document.columns ?? (this.document.shape === 'grid' ? GRID_COLUMNS : { types: [], width: '' });
  }

  /** The width of each that is a column. */
  widthsOf(elements: Element[]): (string | undefined)[] {
    const columns = this.#columns;
    const width = settingName(columns.width.split('.'));
    const sharing = elements.filter(({ type }) => columns.types.includes(type));
    return sharing.map((column) => this.settingsOf(column).find(({ name }) => name === width)?.value);
  }

  settingsOf(element: Element): Setting[] {
    const { id, ignored = [] } = this.document;
    const settings =
      this.#settings.get(element) ?? settingsIn(this.adapter.fieldsOf(element), id ? [id, ...ignored] : ignored);
    this.#settings.set(element, settings);
    return settings;
  }

  /** Each text that a visitor reads in it, apart from its children. */
  textsOf(element: Element): string[] {
    const worded = this.settingsOf(element).filter(({ role }) => role === 'wording');
    return worded.map(({ value }) => decodeEntities(wordingOf(value))).filter(Boolean);
  }

  #subjectsOf(element: Element): string[] {
    // A row's background says little about which row it is.
    if (element.children.length > 0) return [];
    return this.settingsOf(element).flatMap(({ role, value }) => (role === 'subject' ? [value] : []));
  }

  readonly reader: TreeReader<Element> = {
    pairsRewrittenNodes: true,
    hasRowsAndColumns: true,
    isColumn: ({ type }) => this.#columns.types.includes(type),
    idOf: ({ id }) => id,
    childrenOf: ({ children }) => children,
    typeOf: ({ type }) => type,
    ownOf: ({ own }) => own,
    identityOf: (element) => [...this.textsOf(element), ...this.#subjectsOf(element)].join(' '),
    featuresOf: (element) => [...featuresOfText(this.textsOf(element).join(' ')), ...this.#subjectsOf(element)],
  };

  /** What the builder calls a type: "Heading". */
  nameOf(type: string): string {
    const names = Object.entries(this.document.names ?? {});
    const [pattern, name] = names.find(([pattern]) => pattern === type) ??
      names.find(([pattern]) => fitsAny([pattern], type)) ?? ['*', '*'];
    const starred = type.slice(pattern.indexOf('*'), type.length - (pattern.length - pattern.lastIndexOf('*') - 1));
    return name.replace('*', () => humanize(starred));
  }

  /** "Heading: Opening hours", "Row with “Opening hours”" or "Spacer 2 of 5". */
  labelOf(node: TreeNode<Element>, readable = (text: string) => text): string {
    const firstText = (element: Element): string | undefined => {
      let [text] = this.textsOf(element);
      for (const child of element.children) text ??= firstText(child);
      return text;
    };
    const text = firstText(node.value);
    if (text === undefined) return numberedLabel(node, (type) => this.nameOf(type));
    const [name, start] = [this.nameOf(node.type), shorten(readable(text), LABEL_WORDING)];
    return this.textsOf(node.value).length > 0 ? `${name}: ${start}` : `${name} with “${start}”`;
  }
}
