import { type BuilderDocument, fitsAny } from '@galley/content';
import { wordingOf } from '../blocks/block-reader.ts';
import { hasBlocks } from '../blocks/parse.ts';
import { Scope } from '../conflict.ts';
import { mergeString } from '../text/text.ts';
import { mergeKeyed, mergeWhole } from '../values/keyed.ts';
import { mergePhrase } from '../values/phrase.ts';
import {
  mapSides,
  mapVersions,
  mergeLayout,
  readSides,
  SIDES,
  type Sides,
  sideWithAllChanges,
  type Versions,
} from '../versions.ts';
import type { Adapter, Element } from './adapter.ts';
import { type Attribute, LOOSE_TEXT, openShortcode, parseShortcodes, printShortcodes } from './shortcode-syntax.ts';

/** Shortcodes inside shortcodes, in a post's content. They have no IDs. */
export function shortcodeAdapter({ tags = [], ignored = [] }: BuilderDocument): Adapter {
  const parse = (text: unknown) => parseShortcodes(text as string, tags);

  const mergeOwn = (elements: Sides<Element>, scope: Scope): string => {
    const owns = mapSides(elements, ({ own }) => own);
    const { type } = elements.ours;
    // The attributes of one shortcode mean nothing to another.
    if (!readSides(elements, (element) => element.type === type || undefined))
      return scope.text(mergeWhole(owns, scope)) ?? '';
    if (type === LOOSE_TEXT) return mergeContent(owns, scope);

    const codes = mapSides(elements, openShortcode);
    const attributes = mergeKeyed(
      mapSides(codes, ({ attributes }) => attributes),
      (versions, name) =>
        ignored.includes(name) ? eitherAttribute(versions) : mergeAttribute(versions, name, scope.key(name)),
    );
    const content = mergeContent(
      mapSides(codes, ({ content }) => content),
      scope.key('content'),
    );
    const ending = mergeLayout(mapSides(codes, ({ ending }) => ending));
    const closer = mergeLayout(mapSides(codes, ({ closer }) => closer)) || (content && `[/${type}]`);
    return `[${type}${attributes.map(([, written]) => written).join('')}${ending}${content}${closer}`;
  };

  return {
    read(stored) {
      if (typeof stored !== 'string' || (stored !== '' && !stored.includes('['))) return undefined;
      const { elements } = parse(stored);
      const ofBuilder = elements.filter(({ type }) => fitsAny(tags, type));
      // An article, or a page of blocks, may use one of the builder's shortcodes too.
      const isAlone = elements.every(({ type, own }) => type !== LOOSE_TEXT || wordingOf(own) === '');
      const isLayout = isAlone
        ? ofBuilder.length > 0
        : !hasBlocks(stored) && ofBuilder.some(({ children }) => children.length > 0);
      return isLayout || stored === '' ? elements : undefined;
    },
    write: (elements, versions) =>
      printShortcodes(elements) + mergeLayout(mapSides(versions, (text) => parse(text).tail)),
    fieldsOf(element) {
      if (element.type === LOOSE_TEXT) return { content: element.own };
      const { attributes, content } = openShortcode(element);
      return {
        ...Object.fromEntries([...attributes].map(([name, { value }]) => [name, value])),
        ...(content && { content }),
      };
    },
    mergeOwn,
    show: printShortcodes,
    readShown: (value) => (typeof value === 'string' ? parse(value).elements : undefined),
  };
}

function mergeContent(texts: Sides<string>, scope: Scope): string {
  const side = sideWithAllChanges(texts);
  return side ? texts[side] : (scope.text(mergeString(texts, scope)) ?? '');
}

function eitherAttribute(versions: Versions<Attribute | undefined>): string | undefined {
  const written = mapVersions(versions, (attribute) => attribute?.written);
  const side = sideWithAllChanges(written);
  return side ? written[side] : [written.ours ?? '', written.theirs ?? ''].sort()[1];
}

function mergeAttribute(versions: Versions<Attribute | undefined>, name: string, scope: Scope): string | undefined {
  const values = mapVersions(versions, (attribute) => attribute?.value);
  if (values.ours === values.theirs) return eitherAttribute(versions);
  const side = sideWithAllChanges(values);
  if (side) return versions[side]?.written;

  const texts = readSides(values, (value) => value);
  const value = scope.text(texts ? (mergePacked(texts) ?? mergePhrase(texts, scope)) : mergeWhole(values, scope));
  const taken = SIDES.find((side) => values[side] === value);
  if (taken || value === undefined) return taken && versions[taken]?.written;
  if (/["[\]]/.test(value))
    throw scope.invalid("a shortcode's attribute cannot hold a double quote or a square bracket");
  const [space] = /^\s+/.exec(versions.base?.written ?? '') ?? [' '];
  return space + (name.startsWith('#') ? value : `${name}="${value}"`);
}

/** A bar inside a token parts nothing. */
const PACKED_PART = /(?:\{\{@[^{}]*\}\}|[^|])+/g;

/** Several settings in one attribute, as in "tag:h2|color:red". Undefined for any other value, and if they clash. */
function mergePacked(texts: Sides<string>): string | undefined {
  const maps = readSides(texts, (text) => {
    const parts = text.match(PACKED_PART) ?? [];
    const byKey = new Map(parts.map((part) => [/^\w+(?=:)/.exec(part)?.[0] ?? '', part]));
    return byKey.has('') || [...byKey.values()].join('|') !== text ? undefined : byKey;
  });
  if (!maps?.base) return undefined;
  const scope = Scope.favouring('ours');
  const merged = mergeKeyed(maps, (parts) => mergeWhole(parts, scope));
  return scope.conflicts.length > 0 ? undefined : merged.map(([, part]) => part).join('|');
}
